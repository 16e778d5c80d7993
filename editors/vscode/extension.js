'use strict';
const fs = require('node:fs');
const path = require('node:path');
const vscode = require('vscode');

// A variable with its literal subscripts, such as $self->{items}[0].
const VARIABLE = /[$@%]\w+(?:::\w+)*(?:(?:->)?(?:\{(?:-?\w+|'[^']*'|"[^"$@]*")\}|\[-?\d+\]))*/g;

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

const configurations = {
  // F5 with no launch.json debugs the open file.
  resolveDebugConfiguration(folder, given) {
    const chosen = given.request
      ? given
      : { ...given, type: 'nacre', request: 'launch', name: 'Debug this file', program: '${file}' };
    const cwd = folder?.uri.fsPath ?? (path.isAbsolute(chosen.program ?? '') ? path.dirname(chosen.program) : '${fileDirname}');
    return chosen.request === 'launch' ? { cwd, ...chosen } : chosen;
  },
};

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
    vscode.languages.registerEvaluatableExpressionProvider('perl', hovers),
  );
};
