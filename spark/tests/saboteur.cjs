// Preloaded into every Node of a job. Logs each process, and strikes one in the middle of the chosen stage.
const fs = require("node:fs");
const { SABOTAGE_FOLDER: folder, SABOTAGE_STAGE: stage, SABOTAGE_VICTIM: victim } = process.env;

if (require("node:worker_threads").isMainThread) {
  const [task, pipes] = JSON.parse(process.argv[1]);
  fs.appendFileSync(`${folder}/processes`, `${process.pid}\n`);
  const { writeSync } = fs;
  let writes = 0;
  fs.writeSync = (descriptor, ...rest) => {
    if (task.stage === stage && descriptor === pipes.output && ++writes === 2 && isFirst()) strike();
    return writeSync(descriptor, ...rest);
  };
}

function isFirst() {
  try {
    fs.writeFileSync(`${folder}/struck`, "", { flag: "wx" });
    return true;
  } catch {
    return false;
  }
}

function strike() {
  process.kill(victim === "node" ? process.pid : process.ppid, "SIGKILL");
  // Like an aggregate that never returns, this touches no pipe again.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120_000);
}
