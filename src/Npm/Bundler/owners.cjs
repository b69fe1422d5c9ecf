// Puts each package's code on lines of its own, and ends the bundle with a comment that says whose they are.
// The core reads that in ModuleOwners, to name the package in a stack frame or an error.
'use strict';

const LINE_END = /\r\n|[\n\r\u2028\u2029]/g;

// esbuild starts each file's statements with a comment that has its path. A template literal can hold such a line too,
// but not with the mark, which starts every path and which no package can know.
function piecesOf(code, mark, ownerOf) {
  const pieces = [];
  let owner = '';
  let start = 0;
  for (const comment of code.matchAll(new RegExp(`^// .*?${mark}(.*)$`, 'gm'))) {
    const next = ownerOf(comment[1]);
    if (next === owner) continue;
    pieces.push({ owner, text: code.slice(start, comment.index) });
    [owner, start] = [next, comment.index];
  }

  return [...pieces, { owner, text: code.slice(start) }];
}

// ownerOf gives name@version for a path, or '' for the bundler's own code. print gives a piece as it is to be kept.
module.exports = async (code, mark, ownerOf, print) => {
  const pieces = piecesOf(code, mark, ownerOf);
  const texts = await Promise.all(pieces.map(piece => print(piece.text.replaceAll(mark, ''))));
  const starts = [];
  let line = 1;
  pieces.forEach((piece, index) => {
    starts.push(`${line}:${piece.owner.replace(/[\s:]/g, '_')}`);
    line += texts[index].match(LINE_END)?.length ?? 0;
  });
  return `${texts.join('')}//# packages=${starts.join(' ')}`;
};
