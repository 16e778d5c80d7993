'use strict';

// ESLint is installed with the editor tests.
const installed = require('node:module').createRequire(`${__dirname}/../tests/src/test/editors/`);
const globals = installed('globals');

module.exports = [
  { ignores: ['**/target/'] },
  installed('@eslint/js').configs.recommended,
  {
    rules: {
      curly: ['error', 'multi-line'],
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-new-func': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      strict: 'error',
    },
  },
  {
    ignores: ['debugger-core/**'],
    languageOptions: { sourceType: 'commonjs', globals: globals.node },
  },
  {
    // The functions that these hand to a browser run there.
    files: ['tests/src/test/page/*.js'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['debugger-core/**/*.js'],
    languageOptions: { ecmaVersion: 2018, sourceType: 'script', globals: globals.browser },
  },
];
