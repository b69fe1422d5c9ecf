// Replaces the types of the source in job.json by spaces, and writes result.json. The source is parsed, and never runs.
// Invariant: a text is given only if TypeScript read all of it without an error, since its parser guesses its way past one.
import fs from 'node:fs';
import vm from 'node:vm';
import ts from 'typescript';
import { blankSourceFile } from 'ts-blank-space';

const job = JSON.parse(fs.readFileSync('job.json', 'utf8'));
const Kind = ts.SyntaxKind;
const identifierExpected = 1003;

// After a comma, a brace starts an object.
const lead = job.isExpression ? '0,' : '';
const hashBang = /^\uFEFF?#!/.exec(job.source)?.[0] ?? '';
const text = lead + (hashBang && '//'.padStart(hashBang.length)) + job.source.slice(hashBang.length);

function advice(node) {
  switch (node.kind) {
    case Kind.EnumDeclaration:
      return 'An enum makes code, so it cannot be erased. Use an object, such as: const Size = { Small: 0, Large: 1 } as const';
    case Kind.ModuleDeclaration:
      return 'A namespace with values makes code, so it cannot be erased. Declare the values at the top level, or in an object.';
    case Kind.TypeAssertionExpression:
      return "An assertion in angle brackets cannot be erased. Write it with 'as', such as: value as Order";
    case Kind.ImportEqualsDeclaration:
      return "'import … =' cannot be erased. Write: import name from 'module'";
    case Kind.ExportAssignment:
      return "'export =' cannot be erased. Write 'export default'.";
    default:
      return ts.isModifier(node)
        ? 'A parameter property makes code, so it cannot be erased. Declare the field, and assign it in the constructor.'
        : 'Erasing this type would change how the operators around it group. Add parentheses.';
  }
}

// The function to call needs no name.
function isMissingName(file, { code, start }) {
  const last = file.statements.findLast(statement => ts.isFunctionDeclaration(statement));
  return code === identifierExpected && last?.name?.text === '' && last.name.end <= start && start < last.parameters.pos;
}

// Erasing all of the body of an if or a loop would put the next statement in its place.
function lostBodies(file, erased) {
  const isErased = node => erased[node.getStart(file)] !== text[node.getStart(file)];
  const lost = [];
  for (const pending = [file]; pending.length > 0;) {
    const node = pending.pop();
    ts.forEachChild(node, child => void pending.push(child));
    const bodies = [node.thenStatement, node.elseStatement, node.statement];
    lost.push(...bodies.filter(body => body && !ts.isExpressionStatement(body) && isErased(body)));
  }

  return lost;
}

function erase() {
  const options = {
    languageVersion: ts.ScriptTarget.ESNext,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,

    // Only in a module is await an operator at the top level.
    setExternalModuleIndicator: file => (file.externalModuleIndicator = true),
  };
  const file = ts.createSourceFile('source.ts', text, options, false, ts.ScriptKind.TS);
  const problem = (message, start, end) => ({ message, start: start - lead.length, end: end - lead.length });
  const at = (node, message) => problem(message, node.getStart(file), node.end);

  const error = file.parseDiagnostics.find(each => !isMissingName(file, each));
  if (error) return { syntaxError: problem(ts.flattenDiagnosticMessageText(error.messageText, ' '), error.start, error.start + 1) };

  const unerasable = [];
  const erased = blankSourceFile(file, node => unerasable.push(at(node, advice(node))));
  for (const body of lostBodies(file, erased)) unerasable.push(at(body, 'A type cannot be declared here. Put it in braces.'));
  return unerasable.length > 0
    ? { unerasable: unerasable.slice(0, job.maxProblems) }
    : { erased: hashBang + erased.slice(lead.length + hashBang.length) };
}

// TypeScript's parser can backtrack for an exponential time, and only vm can interrupt it.
function eraseWithinLimits() {
  try {
    return vm.runInNewContext('erase()', { erase }, { timeout: job.milliseconds });
  } catch (error) {
    if (error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return {};
    if (error instanceof RangeError) return { isTooDeep: true };
    throw error;
  }
}

fs.writeFileSync('result.json', JSON.stringify(eraseWithinLimits()));
