// Pages and slides as they are drawn. `comparePages` finds their changes, and `cli/diff/pictures` runs the programs.

/** In shares of the page's width and height. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface TextLine extends Box {
  readonly text: string;
}

export interface Raster {
  readonly width: number;
  readonly height: number;
  /** Red, green and blue, row by row. */
  readonly pixels: Buffer;
}

export interface Page {
  readonly number: number;
  readonly lines: readonly TextLine[];
  raster(): Raster;
  png(): Promise<Buffer>;
}

export interface DrawnPage {
  readonly number: number;
  readonly png: Buffer;
  readonly marks: readonly Box[];
}

export interface Drawing {
  readonly noun: "page" | "slide";
  readonly pairs: readonly {
    readonly before: DrawnPage | undefined;
    readonly after: DrawnPage | undefined;
  }[];
  /** How many pages were left out because their text only moved, and how many for want of room. */
  readonly flowed: number;
  readonly omitted: number;
  /** Why nothing was drawn. */
  readonly failure?: string;
}
