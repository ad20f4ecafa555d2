// Joins, subqueries and set operations, nested in one another. No query can fail if it is evaluated as it is written.
import type { Question } from "../cases.js";
import type { Random } from "../random.js";
import { expand } from "./grammar.js";
import { JOIN_FORMS } from "./join-forms.js";
import { COLUMNS, type Column, joinTables, type Kind, TABLE_NAMES } from "./join-tables.js";

interface Relation {
  readonly sql: string;
  readonly columns: readonly Column[];
}

/** What a part of a query can name, and how many more queries can nest in it. */
interface Scope {
  readonly tables: readonly Relation[];
  readonly own: readonly Column[];
  readonly outer: readonly Column[];
  readonly depth: number;
}

const KINDS: readonly Kind[] = ["number", "number", "number", "number", "text", "time"];
/** Every relation has a number, and a missing kind is a literal. */
const LITERALS = { number: "{0;1;2;3}", text: "{'x';'y'}", time: "{DATE;TIMESTAMP} '2024-02-29'" };
const COMPARISON = "{=;=;=;<=>;<>;<;<=;>;>=}";
const JOIN = "{;;INNER ;LEFT ;LEFT OUTER ;RIGHT ;FULL }JOIN";

const nested = (scope: Scope): Scope => ({ ...scope, depth: scope.depth - 1 });

/** The scope of a subquery, which sees the columns of the queries around it. */
const correlated = (scope: Scope): Scope => ({ ...nested(scope), own: [], outer: [...scope.own, ...scope.outer] });

const columnsOf = (kinds: readonly Kind[]): Column[] => kinds.map((kind, at) => ({ name: `c${at}`, kind }));

class QueryWriter {
  private aliases = 0;

  /** `oddity` is the chance of an outer column in a place where Spark seldom takes one. */
  constructor(
    private readonly random: Random,
    private readonly oddity: number,
  ) {}

  private fill(form: string): string {
    return expand(this.random, JOIN_FORMS, form);
  }

  /** One of the forms. Those in `deep` hold a query, and so need depth. */
  private oneOf<T>(scope: Scope, flat: readonly (() => T)[], deep: readonly (() => T)[] = []): T {
    return this.random.pick(scope.depth > 0 && deep.length > 0 && this.random.chance(0.4) ? deep : flat)();
  }

  private kinds(): Kind[] {
    return ["number", ...this.random.several(0, 2, () => this.random.pick(KINDS))];
  }

  private column(columns: readonly Column[], kind: Kind): string {
    const names = columns.filter((column) => column.kind === kind).map(({ name }) => name);
    return names.length > 0 ? this.random.pick(names) : this.fill(LITERALS[kind]);
  }

  private plainValue(scope: Scope, kind: Kind): string {
    const column = (): string =>
      this.column(scope.outer.length > 0 && this.random.chance(this.oddity) ? scope.outer : scope.own, kind);
    if (this.random.chance(0.75)) return column();
    const literal = this.fill(LITERALS[kind]);
    const sums = kind === "number" ? [`${column()} + ${column()}`, `${column()} - 1`] : [];
    return this.random.pick([literal, `coalesce(${column()}, ${literal})`, `nullif(${column()}, ${literal})`, ...sums]);
  }

  private value(scope: Scope, kind: Kind): string {
    if (this.random.chance(0.75)) return this.plainValue(scope, kind);
    return this.oneOf(
      scope,
      [
        () => `CASE WHEN ${this.condition(scope)} THEN ${this.plainValue(scope, kind)} END`,
        () => (scope.depth > 0 ? this.scalar(scope, kind) : this.plainValue(scope, kind)),
      ],
      [() => this.scalar(scope, kind)],
    );
  }

  private scalar(scope: Scope, kind: Kind): string {
    const inner = correlated(scope);
    if (this.random.chance(0.3)) return `(${this.limited(inner, [kind], "1")})`;
    const [from, rows] = this.filteredRows(inner);
    const having = this.random.maybe(0.15, this.fill(` HAVING count(*) ${COMPARISON} {0;1;2}`));
    return `(SELECT ${this.aggregate(rows, kind)} ${from}${having})`;
  }

  /** Spark would give an aggregate of outer columns alone to the outer query. */
  private aggregate(scope: Scope, kind: Kind): string {
    const value = this.value({ ...scope, outer: [] }, kind);
    if (kind !== "number") return this.fill(`{min;max}(${value})`);
    const forms = [
      "count(*)",
      `{count;sum;min;max}({;;DISTINCT }${value})`,
      `coalesce(sum(${value}), 7)`,
      "count(*) + 1",
    ];
    return this.fill(this.random.pick([...forms, `{sum;max}(${value})`]));
  }

  /** Compares a column of each list. */
  private link(left: readonly Column[], right: readonly Column[]): string {
    const kind = this.random.pick(KINDS);
    const sum = this.random.maybe(kind === "number" ? 0.1 : 0, " + 1");
    return this.fill(`${this.column(left, kind)}${sum} {=;${COMPARISON.slice(1)} ${this.column(right, kind)}`);
  }

  private membership(scope: Scope, operator: string): string {
    const kinds = this.random.several(1, this.random.pick([1, 1, 2]), () => this.random.pick(KINDS));
    const operands = kinds.map((kind) => this.plainValue(scope, kind));
    return `(${operands.join(", ")}) ${this.fill(operator)} (${this.query(correlated(scope), kinds)})`;
  }

  private condition(scope: Scope): string {
    const kind = this.random.pick(KINDS);
    const value = (): string => this.plainValue(scope, kind);
    // Spark compares rows only if their types are the same.
    const row = (): string => `(double(${this.plainValue(scope, "number")}), ${this.plainValue(scope, "text")})`;
    const comparison = (): string => `${value()} ${this.fill(COMPARISON)} ${this.value(scope, kind)}`;
    return this.oneOf(
      scope,
      [
        comparison,
        comparison,
        () => `${value()} ${this.fill("IS {;NOT }NULL")}`,
        () => `${value()} ${this.fill("{;NOT }IN")} (${value()}, ${value()})`,
        () => `${this.fill("{;;NOT }")}(${this.condition(scope)} ${this.fill("{OR;OR;AND}")} ${comparison()})`,
        () => (this.random.chance(0.3) ? `${row()} ${this.fill(COMPARISON)} ${row()}` : comparison()),
      ],
      [
        () => `${this.fill("{;NOT }EXISTS")} (${this.query(correlated(scope), ["number"])})`,
        () =>
          `EXISTS (SELECT * ${this.filteredRows(correlated(scope))[0]} ${this.fill("LIMIT {0;1;1;2}{; OFFSET 1}")})`,
        // Except as a whole condition of WHERE, Spark's IN can be false where it should be NULL.
        () => `coalesce(${this.membership(scope, "IN")}, false)`,
        () => `${value()} ${this.fill(COMPARISON)} ${this.scalar(scope, kind)}`,
      ],
    );
  }

  /** A division that fails if it is moved before the condition that guards it. */
  private guardedDivision(scope: Scope): string {
    const divisor = this.column(scope.own, "number");
    const guard = this.random.pick([
      `${divisor} <> 0`,
      `${divisor} > 0`,
      this.fill(`${divisor} IN (SELECT id FROM {table})`),
      this.fill(`EXISTS (SELECT 1 FROM {table} WHERE id = ${divisor})`),
    ]);
    const test = this.oneOf(
      scope,
      [() => `6 / ${divisor} ${COMPARISON} ${this.column([...scope.own, ...scope.outer], "number")}`],
      [
        () => `6 / ${divisor} {;NOT }IN (SELECT {number} FROM {table})`,
        () => `EXISTS (SELECT 1 FROM {table} WHERE {number} ${COMPARISON} 6 / ${divisor})`,
      ],
    );
    return `${guard} AND ${this.fill(test)}`;
  }

  private where(scope: Scope): string {
    const links = scope.outer.length > 0 ? this.random.pick([0, 1, 1, 1, 2]) : 0;
    const condition = (): string => this.condition(scope);
    const conditions = [
      ...this.random.several(links, links, () => this.link(scope.own, scope.outer)),
      ...this.random.several(0, 1, () =>
        this.oneOf(scope, [condition], [condition, () => this.membership(scope, "{;NOT }IN")]),
      ),
      ...(this.random.chance(0.06) ? [this.guardedDivision(scope)] : []),
    ];
    return conditions.length > 0 ? ` WHERE ${conditions.join(" AND ")}` : "";
  }

  private aliased({ sql, columns }: Relation): Relation {
    const alias = `t${++this.aliases}`;
    return { sql: `${sql} ${alias}`, columns: columns.map(({ name, kind }) => ({ name: `${alias}.${name}`, kind })) };
  }

  private derived(scope: Scope): Relation {
    const kinds = this.kinds();
    return this.aliased({ sql: `(${this.query(scope, kinds)})`, columns: columnsOf(kinds) });
  }

  private source(scope: Scope): Relation {
    const fixed = (): Relation => {
      const { sql, columns } = this.aliased({
        sql: this.fill("({query})"),
        columns: columnsOf(["number", "number", "text"]),
      });
      return { sql: `${sql}(c0, c1, c2)`, columns };
    };
    const derived = (): Relation => this.derived(nested(scope));
    return this.oneOf(scope, [() => this.aliased(this.random.pick(scope.tables))], [derived, derived, fixed]);
  }

  private on(scope: Scope, left: Relation, right: Relation): string {
    const link = (): string => this.link(left.columns, right.columns);
    const both = { ...scope, own: [...left.columns, ...right.columns], depth: 0 };
    // In an outer join a subquery can read one side only, and is computed for all of that side's rows.
    const oneSide = { ...scope, own: this.random.pick([left, right]).columns, depth: Math.min(scope.depth, 1) };
    const other = (): string => this.condition(this.random.pick([both, oneSide, oneSide]));
    const forms = [
      link,
      link,
      link,
      other,
      () => `${link()} ${this.fill("{AND;OR}")} ${link()}`,
      () => `${link()} AND ${this.random.chance(0.4) ? this.guardedDivision(both) : link()}`,
      () => `${link()} ${this.fill("{AND;AND;OR}")} ${other()}`,
    ];
    return this.random.pick(forms)();
  }

  private joined(scope: Scope, left: Relation): Relation {
    const beside = (words: string, right: Relation, hasCondition = true): Relation => ({
      sql: `${left.sql}${this.fill(words)} ${right.sql}${hasCondition ? ` ON ${this.on(scope, left, right)}` : ""}`,
      columns: [...left.columns, ...right.columns],
    });
    const plain = (): Relation => beside(` ${JOIN}`, this.source(scope));
    const lateral = (): Relation => this.derived(correlated({ ...scope, own: left.columns }));
    const grouped = (): Relation => {
      const { sql, columns } = this.joined(nested(scope), this.source(nested(scope)));
      return { sql: `(${sql})`, columns };
    };
    return this.oneOf(
      scope,
      [
        plain,
        plain,
        plain,
        plain,
        () => beside(" CROSS JOIN", this.source(scope), false),
        () => ({ ...beside(" {;LEFT }{SEMI;ANTI} JOIN", this.source(scope)), columns: left.columns }),
      ],
      [
        plain,
        () => beside(` ${JOIN}`, grouped()),
        () => beside(" {;LEFT }JOIN LATERAL", lateral(), this.random.chance(0.4)),
      ],
    );
  }

  /** FROM and WHERE, and the scope of the clauses that follow. */
  private filteredRows(scope: Scope): [sql: string, Scope] {
    let from = this.source(scope);
    const joins = this.random.pick(scope.depth > 1 ? [0, 0, 1, 1, 2] : [0, 0, 0, 1]);
    for (let count = 0; count < joins; count++) from = this.joined(scope, from);
    const last = this.random.chance(0.1) ? this.source(scope) : undefined;
    const rows = { ...scope, own: [...from.columns, ...(last?.columns ?? [])] };
    const where = this.where(rows);
    if (!last) return [`FROM ${from.sql}${where}`, rows];
    const link = this.link(from.columns, last.columns);
    return [`FROM ${from.sql}, ${last.sql}${where === "" ? " WHERE" : `${where} AND`} ${link}`, rows];
  }

  /** Rows that tie get the same value, so their order does not matter. */
  private window(scope: Scope): string {
    const [partition, order, value] = KINDS.slice(0, 3).map((kind) => this.column(scope.own, kind));
    const call = this.random.pick(["rank()", "dense_rank()", "count(*)", `sum(${value})`, `max(${value})`]);
    return this.fill(`${call} OVER ({;PARTITION BY ${partition} }ORDER BY ${order}{; DESC})`);
  }

  private select(scope: Scope, kinds: readonly Kind[]): string {
    const [from, rows] = this.filteredRows(scope);
    const start = this.fill(`SELECT ${this.random.maybe(0.05, "/*+ {BROADCAST;MERGE;SHUFFLE_HASH}(t1) */ ")}`);
    const list = (item: (kind: Kind) => string): string =>
      kinds.map((kind, at) => `${item(kind)} AS c${at}`).join(", ");
    if (this.random.chance(0.7)) {
      const items = list((kind) =>
        kind === "number" && this.random.chance(0.1) ? this.window(rows) : this.value(rows, kind),
      );
      const qualify = this.random.chance(0.06) ? ` QUALIFY ${this.window(rows)} <= ${this.value(rows, "number")}` : "";
      return `${start}${this.random.maybe(0.15, "DISTINCT ")}${items} ${from}${qualify}`;
    }
    const keys = [...new Set(this.random.several(0, 2, () => this.random.pick(rows.own)))];
    const groups = { ...rows, own: keys };
    const items = list((kind) => (this.random.chance(0.6) ? this.aggregate(rows, kind) : this.value(groups, kind)));
    const names = keys.map(({ name }) => name).join(", ");
    const groupBy = keys.length > 0 ? ` GROUP BY ${this.random.chance(0.15) ? `ROLLUP(${names})` : names}` : "";
    const having = this.random.chance(0.3)
      ? ` HAVING ${this.aggregate(rows, "number")} ${this.fill(COMPARISON)} ${this.value(groups, "number")}`
      : "";
    return `${start}${items} ${from}${groupBy}${having}`;
  }

  private set(scope: Scope, kinds: readonly Kind[]): string {
    const operand = (): string => `(${this.query(nested(scope), kinds)})`;
    const operation = (): string => this.fill(" {UNION;UNION;INTERSECT;EXCEPT}{; ALL} ") + operand();
    return operand() + this.random.several(1, 2, operation).join("");
  }

  /** Sorted by every column, so that the limit keeps the same rows in any plan. */
  private limited(scope: Scope, kinds: readonly Kind[], limit: string): string {
    const order = kinds.map((_, at) => `c${at}{; DESC; NULLS LAST}`).join(", ");
    const rows = this.oneOf(scope, [() => this.select(scope, kinds)], [() => this.set(scope, kinds)]);
    return `${rows} ${this.fill(`ORDER BY ${order} LIMIT ${limit}{;;; OFFSET 1}`)}`;
  }

  /** The new table is listed several times, so that it is often read twice. */
  private withTable(scope: Scope, kinds: readonly Kind[]): string {
    const own = this.kinds();
    const table = { sql: `w${++this.aliases}`, columns: columnsOf(own) };
    const tables = [...scope.tables, ...Array<Relation>(6).fill(table)];
    const definition = this.query(nested(scope), own);
    return `WITH ${table.sql} AS (${definition}) ${this.select({ ...scope, tables }, kinds)}`;
  }

  query(scope: Scope, kinds: readonly Kind[] = this.kinds()): string {
    const select = (): string => this.select(scope, kinds);
    return this.oneOf(
      scope,
      [select, select, select, select, () => this.limited(scope, kinds, "{1;2;3;5}")],
      [select, () => this.set(scope, kinds), () => this.withTable(scope, kinds)],
    );
  }
}

/** Spark takes seconds to plan a longer query, and mostly refuses it. */
const MAX_LENGTH = 1000;

function question(random: Random): Question {
  const tables = TABLE_NAMES.map((sql) => ({ sql, columns: COLUMNS }));
  const scope = { tables, own: [], outer: [], depth: random.pick([1, 1, 2, 2, 3]) };
  const sql = random.chance(0.1)
    ? expand(random, JOIN_FORMS, "{query}")
    : new QueryWriter(random, random.pick([0, 0, 0.2])).query(scope);
  return sql.length > MAX_LENGTH ? question(random) : { sql, ansi: random.chance(0.7), mayOutdoSpark: true };
}

export const JOINS = { tables: joinTables, question };
