declare module "@citation-js/core" {
  export class Cite {
    constructor(text: string, options: { forceType: string; generateGraph: boolean });
    data: unknown[];
  }
}

declare module "@citation-js/plugin-bibtex";
