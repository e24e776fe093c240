import { parse } from "node:path";

/** Converts files in one run of LibreOffice, and returns a reader of the results by input name. */
export function convert(folder, format, names) {
  const profile = `-env:UserInstallation=file://${folder.path("..", "libreoffice-profile")}`;
  folder.must("soffice", [profile, "--headless", "--convert-to", format, "--outdir", "converted", ...names]);
  return (name) => folder.read(`converted/${parse(name).name}.${format.split(":")[0]}`);
}
