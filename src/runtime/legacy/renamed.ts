// What today's modules import under another name.
export {
  addTopN as addLeader,
  mergeTopN as mergeLeaders,
  topNValues as leadingValues,
} from "../aggregates/imperative/top-n.js";
export { trackTopN as trackLeaders } from "../windows/trackers/ranks.js";
