import { createHash } from "node:crypto";
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import type { Answer, Question, Table } from "./cases.js";
import { Spark } from "./spark.js";

/** Spark's answers, kept in a file if one is named. Spark starts only for a question that the file lacks. */
export class SavedAnswers {
  private readonly answers: Map<string, Answer>;
  private spark: Spark | undefined;

  constructor(private readonly path: string | undefined) {
    const lines = path && existsSync(path) ? readFileSync(path, "utf8").split("\n").filter(Boolean) : [];
    this.answers = new Map(lines.map((line) => JSON.parse(line) as [string, Answer]));
  }

  async ask(tables: readonly Table[], question: Question): Promise<Answer> {
    const key = createHash("sha256")
      .update(JSON.stringify([...tables, question.sql, question.ansi, question.timeZone]))
      .digest("base64");
    const saved = this.answers.get(key);
    if (saved) return saved;
    this.spark ??= new Spark();
    const answer = await this.spark.ask(tables, question);
    if (this.path) appendFileSync(this.path, `${JSON.stringify([key, answer])}\n`);
    return answer;
  }

  close(): void {
    this.spark?.stop();
  }
}
