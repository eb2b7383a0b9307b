// Where a tool may do worse on an output than on its input, and why: { inputs, variants, tools, checks, reason }.
export const EXCEPTIONS = [];
