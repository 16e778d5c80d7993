'use strict';
const fs = require('node:fs');
const path = require('node:path');
const vscode = require('vscode');

// A variable with its literal subscripts, such as $self->{items}[0].
const VARIABLE = /[$@%]\w+(?:::\w+)*(?:(?:->)?(?:\{(?:-?\w+|'[^']*'|"[^"$@]*")\}|\[-?\d+\]))*/g;

// For the launches that have no configuration in which to turn on Restart Frame.
const checkpoints = 20;

function exists(command) {
  const folders = path.basename(command) === command ? (process.env.PATH ?? '').split(path.delimiter) : [''];
  return folders.some((folder) => ['', '.cmd', '.exe'].some((ending) => fs.existsSync(path.join(folder, command + ending))));
}

const adapter = {
  createDebugAdapterDescriptor(session) {
    const cwd = session.workspaceFolder?.uri.fsPath;
    const command = vscode.workspace.getConfiguration('nacre').get('path') || 'nacre';
    // VS Code would end the session without a word.
    if (!exists(command)) {
      throw new Error(`Cannot find '${command}'. Install Nacre, or give its path in the setting nacre.path.`);
    }
    // Windows runs nacre.cmd only through its shell.
    return process.platform === 'win32'
      ? new vscode.DebugAdapterExecutable('cmd.exe', ['/d', '/c', command, 'dap'], { cwd })
      : new vscode.DebugAdapterExecutable(command, ['dap'], { cwd });
  },
};

// Adds the settings for perl to the launch of a file. Their paths are from the workspace folder, whatever the program runs in.
function withSettings(folder, launch) {
  if (!launch.program) return launch;
  const settings = vscode.workspace.getConfiguration('nacre', folder?.uri);
  // VS Code has yet to replace a variable such as ${userHome}.
  const located = (name) => (folder && !name.startsWith('${') ? path.resolve(folder.uri.fsPath, name) : name);
  const perl = settings.get('perl');
  const more = (settings.get('includeDirs') ?? []).filter(Boolean).map(located);
  return {
    ...(perl && { perl: path.basename(perl) === perl ? perl : located(perl) }),
    ...launch,
    ...(more.length > 0 && { includeDirs: [launch.includeDirs ?? [], more].flat() }),
  };
}

const configurations = {
  // F5 with no launch.json debugs the open file.
  resolveDebugConfiguration(folder, given) {
    const chosen = given.request
      ? given
      : { checkpoints, ...given, type: 'nacre', request: 'launch', name: 'Debug this file', program: '${file}' };
    const cwd = folder?.uri.fsPath ?? (path.isAbsolute(chosen.program ?? '') ? path.dirname(chosen.program) : '${fileDirname}');
    return chosen.request === 'launch' ? withSettings(folder, { cwd, ...chosen }) : chosen;
  },
};

// Tests expect to be run from the folder that has t, which need not be the workspace's.
function homeOfTest(file, folder) {
  for (let above = path.dirname(file); above !== path.dirname(above); above = path.dirname(above)) {
    if (['t', 'xt'].includes(path.basename(above))) return path.dirname(above);
    if (above === folder?.uri.fsPath) break;
  }
  return folder?.uri.fsPath ?? path.dirname(file);
}

// A menu gives the file that was clicked, and the command palette none.
function debugTest(uri = vscode.window.activeTextEditor?.document.uri) {
  if (!uri?.fsPath.endsWith('.t')) {
    return vscode.window.showErrorMessage('Open a .t file to debug it as a test.');
  }
  const folder = vscode.workspace.getWorkspaceFolder(uri);
  return vscode.debug.startDebugging(folder, {
    type: 'nacre', request: 'launch', name: path.basename(uri.fsPath), program: uri.fsPath, cwd: homeOfTest(uri.fsPath, folder),
    checkpoints,
  });
}

// VS Code's own idea of the expression under the mouse ends at a brace or a bracket.
const hovers = {
  provideEvaluatableExpression(document, position) {
    for (const found of document.lineAt(position.line).text.matchAll(VARIABLE)) {
      const end = found.index + found[0].length;
      if (found.index <= position.character && position.character < end) {
        return new vscode.EvaluatableExpression(new vscode.Range(position.line, found.index, position.line, end));
      }
    }
    return undefined;
  },
};

exports.activate = (context) => {
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory('nacre', adapter),
    vscode.debug.registerDebugConfigurationProvider('nacre', configurations),
    vscode.commands.registerCommand('nacre.debugTest', debugTest),
    vscode.languages.registerEvaluatableExpressionProvider('perl', hovers),
  );
};
