import { readVbaProject, type VbaProject } from "./project.ts";

/** What was done to a project, such as "changed Module1; added Report". Undefined if either cannot be parsed. */
export function describeVbaChanges(before: Buffer | undefined, after: Buffer): string | undefined {
  const empty: VbaProject = { modules: [], references: [], settings: [] };
  const [old, project] = [before ? readVbaProject(before) : empty, readVbaProject(after)];
  if (!old || !project) return undefined;
  const modulesOf = ({ modules }: VbaProject): Map<string, string> =>
    new Map(modules.map(({ name, source, key }) => [name, source + key]));
  const [was, is] = [modulesOf(old), modulesOf(project)];
  const differs = (aspect: "references" | "settings"): string[] =>
    before && old[aspect].join() !== project[aspect].join() ? [`the project's ${aspect}`] : [];
  const changes = {
    changed: [
      ...[...is.keys()].filter((name) => was.has(name) && was.get(name) !== is.get(name)),
      ...differs("references"),
      ...differs("settings"),
    ],
    added: [...is.keys()].filter((name) => !was.has(name)),
    deleted: [...was.keys()].filter((name) => !is.has(name)),
  };
  return Object.entries(changes)
    .flatMap(([verb, names]) => (names.length ? `${verb} ${names.join(", ")}` : []))
    .join("; ");
}
