"""Reads fits as JSON on standard input, and prints what statsmodels' WLS gives for each."""

import json
import sys

import numpy as np
import statsmodels.api as sm


def answer(fit):
    rows = np.array([row for row in fit["rows"] if None not in row and row[-1] > 0], dtype=float)
    y, xs, weights = rows[:, 0], rows[:, 1:-1], rows[:, -1]
    terms = np.column_stack([np.ones(len(y)), xs]) if fit["intercept"] else xs
    result = sm.WLS(y, terms, weights=weights, hasconst=fit["intercept"]).fit(method="qr")
    lower, upper = result.conf_int(1 - fit["level"]).T
    statistics = {
        "coefficients": result.params,
        "std_errors": result.bse,
        "t_values": result.tvalues,
        "p_values": result.pvalues,
        "lower": lower,
        "upper": upper,
        "r2": result.rsquared,
        "adj_r2": result.rsquared_adj,
        "sigma": np.sqrt(result.scale),
        "f_p_value": result.f_pvalue,
        "count": result.nobs,
    }
    return {name: np.asarray(value).tolist() for name, value in statistics.items()}


json.dump([answer(fit) for fit in json.load(sys.stdin)], sys.stdout)
