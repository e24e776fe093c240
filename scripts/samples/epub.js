import { zipOf } from "./raw-zip.js";

/** An EPUB whose chapters are `{ name: content of the body }`, in reading order. */
export function epub(chapters, { parts = {}, modified = "2020-01-01T00:00:00Z" } = {}) {
  const names = Object.keys(chapters);
  const items = names.map((name, index) => `<item id="c${index}" href="${encodeURI(name)}"/>`);
  const spine = names.map((_, index) => `<itemref idref="c${index}"/>`);
  return zipOf({
    mimetype: "application/epub+zip",
    "META-INF/container.xml":
      '<container xmlns="urn:oasis:names:tc:opendocument:xmlns:container"><rootfiles>' +
      '<rootfile full-path="book/book.opf"/></rootfiles></container>',
    "book/book.opf":
      '<package xmlns="http://www.idpf.org/2007/opf"><metadata xmlns:dc="http://purl.org/dc/elements/1.1/">' +
      `<dc:title>A book</dc:title><meta property="dcterms:modified">${modified}</meta></metadata>` +
      `<manifest>${items.join("")}</manifest><spine>${spine.join("")}</spine></package>`,
    ...Object.fromEntries(names.toSorted().map((name) => [`book/${name}`, xhtml(chapters[name])])),
    ...parts,
  });
}

function xhtml(body) {
  return (
    '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.1//EN" "xhtml11.dtd">' +
    `<html xmlns="http://www.w3.org/1999/xhtml"><head><title/></head><body>${body}</body></html>`
  );
}
