import js from '@eslint/js';
import lit from 'eslint-plugin-lit';
import wc from 'eslint-plugin-wc';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The type checker knows Node's globals everywhere, for the server's sake. */
const NODE_ONLY = Object.keys(globals.node).filter((name) => !(name in globals.browser));

const NETWORK = ['fetch', 'XMLHttpRequest', 'WebSocket', 'EventSource'];

const OPERATOR = ':matches(LogicalExpression, ConditionalExpression)';

/** Ways to save bytes that the minifier would save anyway. */
const COMPRESSED = {
  'Declare each name in a statement of its own.': 'VariableDeclarator[id.type=ArrayPattern][init.type=ArrayExpression]',
  'Assign each name in a statement of its own.':
    'AssignmentExpression[left.type=ArrayPattern][right.type=ArrayExpression]',
  'Write the statement, and then return.': 'ReturnStatement > UnaryExpression[operator=void]',
  '`void` is for a promise that is not awaited. Write a statement.': `UnaryExpression[operator=void] > :matches(AssignmentExpression, ${OPERATOR})`,
  'Write one statement for each.': ':not(ForStatement) > SequenceExpression',
  'Write an `if`.': `:matches(ExpressionStatement, ArrowFunctionExpression[returnType.typeAnnotation.type=TSVoidKeyword]) > LogicalExpression`,
  'Write a condition in place of searching a list of one.':
    'MemberExpression[property.name=find] > ArrayExpression.object[elements.length=1][elements.0.type!=SpreadElement]',
};

export default defineConfig(
  globalIgnores(['**/dist', '.build', 'storybook-static', 'stories/public']),
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
    },
  },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-syntax': [
        'error',
        ...Object.entries(COMPRESSED).map(([message, selector]) => ({ message, selector })),
      ],
    },
  },
  { files: ['loaders/**', 'components/**'], rules: { 'no-restricted-globals': ['error', ...NODE_ONLY] } },
  { files: ['core/**'], rules: { 'no-restricted-globals': ['error', ...NODE_ONLY, ...NETWORK] } },
  {
    files: ['components/**', 'stories/**'],
    extends: [lit.configs['flat/recommended'], wc.configs['flat/recommended']],
  },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
);
