package requests

const RowsAtOnce = rowsAtOnce
