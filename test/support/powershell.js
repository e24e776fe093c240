import { join } from "node:path";
import { condaEnvironment } from "./conda.js";

/** Runs a script of the folder in conda-forge's PowerShell, which must succeed. */
export function runPowerShell(folder, script) {
  const home = condaEnvironment("powershell");
  const env = {
    DOTNET_ROOT: join(home, "lib", "dotnet"),
    DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: "1",
    POWERSHELL_TELEMETRY_OPTOUT: "1",
    POWERSHELL_UPDATECHECK: "Off",
  };
  return folder.must(join(home, "bin", "pwsh"), ["-NoProfile", script], { env });
}
