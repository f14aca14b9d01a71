import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', 'reports', 'test/fixtures'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**/*.ts', 'drivers/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    // These layers also run in the browser, so they stay free of I/O.
    files: [
      'src/{network,formats,correction,model,parts,plan,analysis,diagnosis,acceptance}/**/*.ts',
    ],
    rules: { 'no-restricted-imports': ['error', { patterns: ['node:*'] }] },
  },
  {
    files: ['src/**/*.ts', 'drivers/**/*.ts'],
    ignores: [
      'src/network/{provenance,header}.ts',
      // These take the comments from a file's text, or put them there.
      'src/formats/{citi,mdif,stamp,traces,touchstone/header,touchstone/read,tables/table}.ts',
    ],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'MemberExpression[property.name="comments"], MemberExpression[property.value="comments"], ObjectPattern > Property[key.name="comments"]',
          message: 'Read a header with provenanceOf, and change it with src/network/header.ts.',
        },
      ],
    },
  },
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: { globals: { console: 'readonly', URL: 'readonly' } },
  },
);
