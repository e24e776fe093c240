import type { Package } from "../../flow/package.ts";

/** A kind of zip that has no reader of its own, and so is listed part by part. */
export interface ZipKind {
  readonly type: string;
  /** Parts that a save rewrites by itself. */
  readonly noiseParts?: RegExp;
  /** Elements that a save rewrites by itself: a part's name, and the start tags in it. */
  readonly noiseElements?: readonly (readonly [part: RegExp, startTag: RegExp])[];
  /** Parts that number or index what the others hold, so that an edit to one may not fit an edit elsewhere. */
  readonly sharedParts?: RegExp;
}

const OPC = {
  noiseParts: /^(docProps|metadata)\/thumbnail\.\w+$/i,
  noiseElements: [
    [
      /^(docProps\/core|metadata\/coreProperties)\.xml$/i,
      /^<(\w+:)?(created|modified|lastModifiedBy|lastPrinted|revision)[\s/>]/,
    ],
    [/^docProps\/app\.xml$/i, /^<(\w+:)?(TotalTime|AppVersion)[\s/>]/],
    [/^_rels\/\.rels$/, /\/metadata\/thumbnail"/],
  ],
} as const;

const ODF = {
  sharedParts: /^(styles\.xml|mimetype)$/,
  noiseParts: /^(Thumbnails\/|settings\.xml$)/,
  noiseElements: [
    [
      /^meta\.xml$/,
      /^<(dc:(date|creator)|meta:(editing-\w+|generator|document-statistic|print[\w-]+))[\s/>]/,
    ],
  ],
} as const;

const SIMULINK: ZipKind = {
  type: "slx",
  // The first two count the ids given to blocks, and Stateflow's charts refer to blocks by those ids.
  sharedParts: /^simulink\/(blockdiagram\.xml|systems\/system_root\.xml|stateflow)/,
  // slLibraryBrowser.rps holds the pictures of the blocks.
  noiseParts: /^(metadata\/(thumbnail\.png|slLibraryBrowser\.rps)|simulink\/windowsInfo\.xml)$/,
  noiseElements: [
    ...OPC.noiseElements,
    [
      /^simulink\/(blockdiagram|systems\/[^/]+)\.xml$/,
      /^<(P Name="(RTWModifiedTimeStamp|ModelVersionFormat|LastModified(By|Date)|ZoomFactor)"|\w+ PropName="(Bd)?WindowsInfo")/,
    ],
  ],
};

const FREECAD: ZipKind = {
  type: "fcstd",
  // Shapes are worked out from each other, and read in the order in which Document.xml names them.
  sharedParts: /./,
  noiseParts: /^thumbnails\//,
  noiseElements: [
    [/^Document\.xml$/, /^<Property name="LastModified(By|Date)"/],
    [/^GuiDocument\.xml$/, /^<Camera\s/],
  ],
};

const KRITA: ZipKind = {
  type: "kra",
  sharedParts: /^maindoc\.xml$/,
  noiseParts: /^preview\.png$/,
  noiseElements: [[/^documentinfo\.xml$/, /^<(date|editing-cycles|editing-time)[\s/>]/]],
};

/** Tried in order. Each kind is known by its media type or by a part. */
const KINDS: readonly (ZipKind & { readonly sign: RegExp })[] = [
  {
    sign: /^visio\/document\.xml$/,
    type: "vsdx",
    sharedParts: /^visio\/(document|masters\/masters|pages\/pages)\.xml$/,
    ...OPC,
  },
  { sign: /^xl\/workbook\.bin$/, type: "xlsb", sharedParts: /^xl\/(?!calcChain)[^/]+\.bin$/, ...OPC },
  { sign: /^3D\/[^/]+\.model$/i, type: "3mf", sharedParts: /^3D\/[^/]+\.model$/i, ...OPC },
  { sign: /^simulink\/blockdiagram\.xml$/, ...SIMULINK },
  { sign: /^(Gui)?Document\.xml$/, ...FREECAD },
  { sign: /^application\/x-(krita|kra)$/, ...KRITA },
  {
    sign: /^application\/epub\+zip$/,
    type: "epub",
    noiseElements: [
      [/\.opf$/i, /^<(\w+:)?meta\s[^>]*["']dcterms:modified["']|^<dc:date\s[^>]*["']modification["']/],
    ],
  },
  { sign: /^application\/vnd\.oasis\.opendocument\.graphics/, type: "odg", ...ODF },
  { sign: /^application\/vnd\.oasis\.opendocument\./, type: "zip", ...ODF },
  { sign: /^\[Content_Types\]\.xml$/, type: "zip", ...OPC },
  { sign: /^META-INF\/MANIFEST\.MF$/, type: "jar" },
];

export function zipKindOf(pack: Package): ZipKind {
  const signs = [pack.part("mimetype")?.data.toString("latin1", 0, 100).trim() ?? ""];
  for (const { name } of pack.parts) signs.push(name);
  return KINDS.find(({ sign }) => signs.some((text) => sign.test(text))) ?? { type: "zip" };
}
