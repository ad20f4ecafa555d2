// A shop's sales, with its products, stores, returns and changes of price.
import { coded, type Datasets, doubles, integers, labels, withNulls } from "./dataset.js";
import { Random, scramble } from "./random.js";

const STORES = 500;
const CATEGORIES = 40;
const REGIONS = 12;

/** Sales are in order of time, and favour a few products. A twentieth have no store. */
export function shop(sales: number): Datasets {
  const random = new Random(12);
  const [products, returns, prices] = [50, 10, 5].map((divisor) => Math.ceil(sales / divisor));
  const choice = (rows: number, count: number) => integers(rows, () => random.below(count));
  const named = (rows: number, count: number) => coded(choice(rows, count), labels(count, 3));
  const amounts = (rows: number) => doubles(rows, () => random.fraction() * 100);
  const skewed = (rows: number) => integers(rows, () => Math.floor(products * random.fraction() ** 3));
  return {
    sales: {
      receipt: integers(sales, scramble),
      moment: integers(sales, (row) => row),
      product: skewed(sales),
      store: withNulls(choice(sales, STORES), () => random.fraction() < 0.05),
      amount: amounts(sales),
    },
    products: { product: integers(products, (row) => row), category: named(products, CATEGORIES) },
    stores: { store: integers(STORES, (row) => row), region: named(STORES, REGIONS) },
    returns: { receipt: integers(returns, () => scramble(random.below(sales))), refund: amounts(returns) },
    prices: { product: skewed(prices), moment: integers(prices, (row) => row * 5), price: amounts(prices) },
  };
}
