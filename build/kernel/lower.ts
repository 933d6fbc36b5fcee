// Rewrites a TypeScript file as AssemblyScript that computes the same bits. Lines keep their numbers, so that the
// compiler's errors point into the real file. docs/kernels.md lists what a kernel may use.
import ts from 'typescript';

const TYPES: Record<string, string> = {
  int: 'i32',
  Float64Array: 'StaticArray<f64>',
  Int32Array: 'StaticArray<i32>',
  ArrayLike: 'StaticArray<f64>',
};

/** AssemblyScript's own keep the type of their arguments, so a whole number stays one. */
const BUILT_IN: Record<string, string> = {
  'Math.abs': 'abs',
  'Math.min': 'min',
  'Math.max': 'max',
  'Math.clz32': 'clz<i32>',
};

type Lower = (node: ts.Node) => string;
/** Undefined for a node that the rule is not about. */
type Rule = (node: ts.Node, lower: Lower) => string | undefined;

/** A node's own text, with each of its parts lowered. */
function partByPart(node: ts.Node, lower: Lower): string {
  const source = node.getSourceFile().text;
  let text = '';
  let from = ts.isSourceFile(node) ? 0 : node.getStart();
  node.forEachChild((part) => {
    text += source.slice(from, part.getStart()) + lower(part);
    from = part.end;
  });
  return text + source.slice(from, node.end);
}

function isNumberLiteral(node: ts.Node): boolean {
  if (ts.isPrefixUnaryExpression(node)) return isNumberLiteral(node.operand);
  return ts.isNumericLiteral(node) || ['NaN', 'Infinity'].includes(node.getText());
}

const imports: Rule = (node) =>
  ts.isImportDeclaration(node)
    ? node
        .getText()
        .replaceAll(/\btype /g, '')
        .replace(/\.ts';$/, "';")
    : undefined;

const types: Rule = (node, lower) => {
  if (ts.isTypeOperatorNode(node)) return lower(node.type);
  return ts.isTypeReferenceNode(node) ? TYPES[node.typeName.getText()] : undefined;
};

/** An interface of fields becomes a class, which a literal can fill. An absent field is NaN or null. */
const records: Rule = (node, lower) => {
  if (!ts.isInterfaceDeclaration(node) || !node.members.every(ts.isPropertySignature)) return undefined;
  const fields = node.members.filter(ts.isPropertySignature).map(({ name, type, questionToken }) => {
    const lowered = lower(type as ts.TypeNode);
    const isPlain = ['number', 'i32', 'boolean'].includes(lowered);
    if (!questionToken) return `${name.getText()}${isPlain ? '' : '!'}: ${lowered};`;
    return `${name.getText()}: ${isPlain ? `${lowered} = NaN` : `${lowered} | null = null`};`;
  });
  return `export class ${node.name.text} ${node.heritageClauses?.[0].getText() ?? ''} { ${fields.join(' ')} }`;
};

/** A field or a `let` that starts as a bare number is a real number, unless it counts a `for` loop. */
const realByDefault: Rule = (node) => {
  if (!(ts.isPropertyDeclaration(node) || ts.isVariableDeclaration(node)) || node.type || !node.initializer)
    return undefined;
  const typed = (type: string): string => node.getText().replace(' = ', `: ${type} = `);
  if (ts.isPropertyDeclaration(node)) return typed(isNumberLiteral(node.initializer) ? 'f64' : 'bool');
  const isLet = ts.isVariableStatement(node.parent.parent) && node.parent.flags & ts.NodeFlags.Let;
  return isLet && isNumberLiteral(node.initializer) ? typed('f64') : undefined;
};

const destructuring: Rule = (node, lower) => {
  if (!ts.isVariableDeclaration(node) || !ts.isObjectBindingPattern(node.name)) return undefined;
  const whole = `whole${node.pos}`;
  const parts = node.name.elements.map(
    ({ name, propertyName = name }) => `${name.getText()} = ${whole}.${propertyName.getText()}`,
  );
  return [`${whole} = ${lower(node.initializer as ts.Expression)}`, ...parts].join(', ');
};

const forOf: Rule = (node, lower) => {
  if (!ts.isForOfStatement(node)) return undefined;
  const list = `list${node.pos}`;
  const at = `at${node.pos}`;
  const header = `for (let ${list} = ${lower(node.expression)}, ${at} = 0; ${at} < ${list}.length; ${at}++)`;
  return `${header} { ${node.initializer.getText()} = ${list}[${at}]; ${lower(node.statement)} }`;
};

/** The compiler does not see that a loop with no condition ends only by returning. */
const endlessLoops: Rule = (node, lower) => {
  if (!ts.isForStatement(node) || node.condition || /\bbreak\b/.test(node.getText())) return undefined;
  return `{ ${partByPart(node, lower)} throw new Error('An endless loop ended.'); }`;
};

const operators: Rule = (node, lower) => {
  if (!ts.isBinaryExpression(node)) return undefined;
  const { left, right, operatorToken } = node;
  // Whole numbers would be divided with the remainder thrown away.
  if (operatorToken.kind === ts.SyntaxKind.SlashToken) return `(f64(${lower(left)}) / f64(${lower(right)}))`;
  if (operatorToken.kind === ts.SyntaxKind.BarToken && right.getText() === '0') return `i32(${lower(left)})`;
  if (operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken) return `orElse(${lower(left)}, ${lower(right)})`;
  return undefined;
};

const library: Rule = (node, lower) => {
  if (ts.isPropertyAccessExpression(node)) return BUILT_IN[node.getText()];
  if (!ts.isNewExpression(node) || !(node.expression.getText() in TYPES)) return undefined;
  return `new${node.expression.getText()}(${node.arguments?.map(lower).join(', ')})`;
};

const RULES = [imports, types, records, realByDefault, destructuring, forOf, endlessLoops, operators, library];

const linesIn = (text: string): number => text.split('\n').length;

export function lowered(file: ts.SourceFile): string {
  const lower: Lower = (node) => {
    for (const rule of RULES) {
      const text = rule(node, lower);
      if (text !== undefined) return text + '\n'.repeat(Math.max(0, linesIn(node.getText()) - linesIn(text)));
    }
    return partByPart(node, lower);
  };
  return lower(file);
}

/** What the lowered files call. `allocated` tells the runtime when to collect the garbage. */
export const PRELUDE = `
@global let allocated: f64 = 0;
@global function newFloat64Array(length: i32): StaticArray<f64> {
  allocated += 8 * f64(length);
  return new StaticArray<f64>(length);
}
@global function newInt32Array(length: i32): StaticArray<i32> {
  allocated += 4 * f64(length);
  return new StaticArray<i32>(length);
}
@global function orElse<T>(value: T, fallback: nonnull<T>): nonnull<T> {
  if (isFloat<T>()) return isNaN(value) ? fallback : value;
  else return changetype<nonnull<T>>(value ? value : fallback);
}
`;
