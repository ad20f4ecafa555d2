import type { Cells } from "../harness/answers.js";
import type { Contender } from "../harness/race.js";

export const loopContender = (run: () => Cells): Contender<Cells> => ({
  run,
  answer: (cells) => cells,
  nanIsNull: true,
});
