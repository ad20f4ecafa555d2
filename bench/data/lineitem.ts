// The columns of TPC-H's lineitem that Q1 and Q6 read, with the specification's ranges.
import { type Column, coded, type Dataset, integers } from "./dataset.js";
import { Random } from "./random.js";

const day = (date: string): number => Date.parse(date) / 86_400_000;

function hundredths({ values: small }: Column): Column {
  const words = new Int32Array(small.length * 2);
  for (let row = 0; row < small.length; row++) words[row * 2] = Number(small[row]);
  return { type: "decimal", values: new BigInt64Array(words.buffer) };
}

export function lineitem(rows: number): Dataset {
  const random = new Random(3);
  const [firstOrder, lastOrder, today] = [day("1992-01-01"), day("1998-08-02"), day("1995-06-17")];
  const quantity = integers(rows, () => (1 + random.below(50)) * 100);
  const price = integers(rows, (row) => {
    const part = 1 + random.below(200_000);
    return (Number(quantity.values[row]) / 100) * (90_000 + (Math.floor(part / 10) % 20_001) + 100 * (part % 1000));
  });
  const shipped = integers(rows, () => firstOrder + random.below(lastOrder - firstOrder + 1) + 1 + random.below(121));
  const shipDay = (row: number): number => Number(shipped.values[row]);
  const flag = integers(rows, (row) => (shipDay(row) + 1 + random.below(30) > today ? 1 : 2 * random.below(2)));
  const status = integers(rows, (row) => (shipDay(row) > today ? 1 : 0));
  return {
    l_quantity: hundredths(quantity),
    l_extendedprice: hundredths(price),
    l_discount: hundredths(integers(rows, () => random.below(11))),
    l_tax: hundredths(integers(rows, () => random.below(9))),
    l_returnflag: coded(flag, ["A", "N", "R"]),
    l_linestatus: coded(status, ["F", "O"]),
    l_shipdate: { ...shipped, type: "date" },
  };
}
