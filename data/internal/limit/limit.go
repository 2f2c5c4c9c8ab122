// Package limit states how large an input may be. Each limit is far above real use; past it, a reader refuses at once.
package limit

const (
	// Line is the length of a line, or of a quoted row that spans lines, in bytes.
	Line = 1 << 20
	// Columns is the width of a table.
	Columns = 10_000
	// Rows is the number of rows of one object.
	Rows = 1_000_000
	// Bands is the number of bands of one object.
	Bands = 1000
	// Nesting is the depth of JSON values, Parquet groups and folders.
	Nesting = 64
	// Unpacked is the size of a gzip file once unpacked, or of a pipe, in bytes.
	Unpacked = 16 << 30
	// Ratio is how many times its own size a gzip file may unpack to, once past RatioFrom bytes.
	Ratio = 200
	// RatioFrom spares small files, which may pack very well.
	RatioFrom = 16 << 20
	// JSON is the size of a JSON file or a VOTable in bytes.
	JSON = 128 << 20
)
