// Takes the place of Node's `fs` and `path` in the bundle. z80-asm needs them only for the directives that
// read other files, and dialect.ts lets none of those through.
function refuse(): never {
  throw new Error("the assembler cannot read other files");
}

export {
  refuse as dirname,
  refuse as parse,
  refuse as readdirSync,
  refuse as readFileSync,
  refuse as resolve,
};
