// Checks messages against the protocol's own declarations, turned into a JSON schema.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const Ajv = require('ajv');

const declarations = require.resolve('@vscode/debugprotocol/lib/debugProtocol.d.ts');
// Beside the declarations, so that installing another version discards it.
const kept = path.join(path.dirname(declarations), 'schema.json');

if (!fs.existsSync(kept)) {
  const schema = require('ts-json-schema-generator')
    .createGenerator({ path: declarations, type: '*', skipTypeCheck: true, jsDoc: 'none' })
    .createSchema('*');
  fs.writeFileSync(`${kept}.${process.pid}`, JSON.stringify(schema));
  fs.renameSync(`${kept}.${process.pid}`, kept);
}
const ajv = new Ajv({ strict: false }).addSchema(JSON.parse(fs.readFileSync(kept, 'utf8')), 'dap');

function typeOf(message) {
  if (message.type === 'response' && !message.success) return 'ErrorResponse';
  return `${message.event ?? message.command} ${message.type}`.replace(/(?:^| )(.)/g, (_, c) => c.toUpperCase());
}

// What is wrong with a message, if anything. A member that the protocol lacks is wrong too.
exports.faultOf = (message) => {
  const valid = ajv.getSchema(`dap#/definitions/DebugProtocol.${typeOf(message)}`);
  if (valid?.(message)) return undefined;
  return `${valid ? ajv.errorsText(valid.errors) : 'no such message'}: ${JSON.stringify(message)}`;
};
