// A workload from one query on files: in a warm process, from the query's text and the paths to result rows.
import type { Paths } from "../data/dataset.js";
import { Duck } from "../engines/duckdb.js";
import { sinterFileContender } from "../engines/sinter.js";
import { BRISK, race } from "../harness/race.js";
import type { SharedSettings, Workload } from "../harness/workload.js";

interface FileQuestion extends Pick<Workload, "name" | "title" | "suite" | "targets"> {
  readonly query: string;
  readonly files: (settings: SharedSettings) => Promise<Paths>;
  readonly tolerance?: number;
}

export const askingFiles = ({ query, files, tolerance, ...description }: FileQuestion): Workload => ({
  ...description,
  prepare: files,
  async measure(settings) {
    const paths = await files(settings);
    const duck = await Duck.overFiles(paths);
    const entrants = {
      sinter: () => sinterFileContender(settings, query, paths),
      duckdb: () => duck.textContender(query),
    };
    return race(entrants, { ...(await duck.reference(query)), tolerance }, settings, BRISK);
  },
});
