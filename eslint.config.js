import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { boundaries } from './scripts/eslint-boundaries.js';

export default defineConfig(
  globalIgnores(['**/dist/', '**/recorded/']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    plugins: { workspace: { rules: { boundaries } } },
    rules: {
      'workspace/boundaries': 'error',
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['packages/*/src/**/*.ts', 'samples/*/src/**/*.ts', 'scripts/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: [
      'packages/{core/src,integrations/src/http,gateway/src/{exchange,proxy,resilience,routing,server}}/**',
    ],
    // These make functions for a connection, which lives long anyway.
    ignores: ['packages/gateway/src/proxy/{connector,interim-answers,pool}.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: [
            'AssignmentExpression[left.type=MemberExpression] > :function.right',
            'PropertyDefinition > :function.value',
          ].join(),
          message:
            'V8 allocates a function that is written straight into a property as old, so it keeps its call or ' +
            'request until a full collection. Use a method, or name the function first.',
        },
      ],
    },
  },
  {
    // Tests pass wrong values on purpose, and declare parameters only so that a method has them.
    files: ['{packages,samples}/*/test/**'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { args: 'none', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  { files: ['**/*.{cjs,cts}'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['packages/*/src/**/browser/**'], languageOptions: { globals: globals.browser } },
);
