// The codes of what is wrong with data, files, or a call of the library or the command.

/** Tables, options, states and modules. */
export const LIBRARY = {
  AGGREGATE_MERGE_MISMATCH: "`checkAggregate` found rows for which merging gives another result than updating.",
  ASYNC_TABLE: "A file or a stream is given to a synchronous call.",
  CANCELLED: "The run's signal was aborted.",
  CODEGEN_UNAVAILABLE: "The option `engine` asks for generated code, and the host forbids it.",
  COLUMN_TYPE_MISMATCH: "A column, or a value in it, is not of the type that the plan was compiled for.",
  FAILED_EXECUTE_UDF: "A function of a user's aggregate threw. `cause` holds its error.",
  INVALID_AGGREGATES_MODULE: "The module of `--aggregates` cannot be loaded, or exports no aggregate.",
  INVALID_AGGREGATE_DEFINITION: "`defineAggregate` cannot use the definition.",
  INVALID_ARGUMENT: "A function of the library is given a value that it does not take.",
  INVALID_MODULE: "The text is not a module that `compileModule` made.",
  INVALID_OPTION: "An option is unknown, or has a value that it does not take.",
  INVALID_STATE: "The bytes are no state, or are damaged.",
  INVALID_TABLE: "A value is no table, or its columns differ in length.",
  MEMORY_LIMIT_EXCEEDED:
    "The whole query needs more than `memoryLimit`, or than the JavaScript heap or the host gives.",
  PLAN_NOT_SPLITTABLE: "The query cannot run as partial aggregates on a cluster.",
  ROUTINE_ALREADY_EXISTS: "An aggregate has the name of another function.",
  STATE_FAILED: "An earlier update or merge failed halfway, so the state is incomplete.",
  STATE_NOT_SERIALIZABLE: "The state of a user's aggregate holds a value that cannot be saved.",
  STATE_PLAN_MISMATCH: "The state belongs to another query, other options or other column types.",
  TASK_FAILED: "A task on a cluster failed for a reason that has no other code.",
  UNSAFE_INTEGER: "A result is beyond 2^53. Pass `bigint: true`.",
  UNSUPPORTED_MODULE_VERSION: "A later release compiled the module.",
  UNSUPPORTED_STATE_VERSION: "A later release wrote the state.",
  WORKER_FAILED: "A worker thread stopped.",
} as const;

/** Reading and writing files. */
export const FILES = {
  AMBIGUOUS_DELIMITER: "Two delimiters fit equally well. Set `delimiter`.",
  CANNOT_READ_FILE: "The system or the stream failed to give the bytes.",
  CANNOT_WRITE_FILE: "The system failed to write the file.",
  COLUMN_APPEARED: "A key first appears after the sample, and the query cannot start again. Declare it.",
  COLUMN_NOT_FOUND: "A file lacks a column that the query or the options name.",
  COLUMN_TYPE_CHANGED:
    "A value after the sample needs a wider type, and the query cannot start again. Declare the type.",
  DAMAGED_FILE: "A Parquet, Arrow or compressed file is cut short or inconsistent.",
  EMPTY_FILE: "The file has no columns.",
  INPUT_ALREADY_READ: "A stream is read a second time.",
  INPUT_TOO_LARGE: "A piped or gzipped Parquet or Arrow file is too large to hold in memory.",
  INVALID_ENCODING: "The text is not valid in its encoding.",
  INVALID_VALUE: "A cell cannot be read exactly as its column's type.",
  MALFORMED_CSV: "A row has the wrong number of fields, or a stray or unclosed quote.",
  MALFORMED_JSON: "The text is not JSON, or a record is not an object.",
  PATH_NOT_FOUND: "No file has this path, or matches this pattern.",
  RECORDS_NOT_FOUND: "The path of `records` leads to no list of objects.",
  RECORD_TOO_LONG: "A record is past the limit of length, often because of an unclosed quote.",
  SPLIT_INSIDE_RECORD: "The file was divided among threads inside a record, and the query cannot start again.",
  TOO_MANY_COLUMNS: "The file is past the limit of columns.",
  UNSUPPORTED_FORMAT: "The format, the codec or the kind of folder is not one that sinter reads.",
} as const;

/** The command and the playground. */
export const COMMAND = {
  CANNOT_LISTEN: "The playground's server cannot start for another reason.",
  INTERNAL_ERROR: "The playground met a fault of sinter's own.",
  INVALID_USAGE: "The arguments or flags are wrong.",
  PATH_ALREADY_EXISTS: "The playground's folder holds a file that is not its own.",
  PLAYGROUND_NOT_BUILT: "The package has no built playground.",
  PORT_IN_USE: "Another program listens on the port.",
  UNEXPECTED_ERROR: "The command met a fault of sinter's own, or of the system.",
} as const;

/** What may make an answer other than was meant. */
export const WARNINGS = {
  AMBIGUOUS_DATE:
    "A date may have the day or the month first. It is an error where the value is needed. Set `dateOrder`.",
  AMBIGUOUS_HEADER:
    "The header may be data, or may have several rows. It is an error where no reading is the likely one.",
  AMBIGUOUS_NUMBER:
    "A mark may be a decimal point or a thousands separator. It is an error where the value is needed. Set `decimal`.",
  AMBIGUOUS_QUOTING: "A backslash before a quote may be an escape or data.",
  AMBIGUOUS_TOTALS:
    "A row [looks like a total](files.md#csv-as-people-save-it). As a file's last row it is an error. Set `totals`.",
  BROKEN_LINK: "A link in a folder leads nowhere.",
  FILE_OF_VERSIONED_TABLE: "The file belongs to a Delta, Iceberg or Hudi table, and may hold deleted rows.",
  FOOTER_DROPPED: "Notes below the data were left out.",
  HEADER_ONE_SHORT: "The header has one name fewer than the rows have fields, as R writes it.",
  HEADER_REPEATED: "The header came again among the rows, and was left out.",
  INTERVAL_AS_INTEGER: "A Parquet column of durations is read as integers.",
  MISSING_END_MARKER: "An Arrow stream ends without its marker, so batches may be missing.",
  NUMBERS_ORDERED_AS_TEXT:
    "A sort key, `min` or `max` is a string column whose first texts are numbers of different lengths.",
  RECORDS_UNDER_KEY: "A JSON file is one object, and so one row. Set `records`.",
  STRING_NAMES_COLUMN: "A string in double quotes equals a column's name. Names go in backticks.",
  TOTALS_DROPPED: "Rows of totals were left out.",
} as const;
