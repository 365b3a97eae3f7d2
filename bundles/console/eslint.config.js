import js from '@eslint/js';
import globals from 'globals';

export default [
  {ignores: ['target/']},
  js.configs.recommended,
  {
    files: ['src/**/*.js'],
    languageOptions: {globals: globals.browser},
    rules: {
      eqeqeq: 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'no-restricted-properties': ['error', ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map(
        property => ({property, message: 'Text from the server must never become markup. Use el().'}))],
    },
  },
];
