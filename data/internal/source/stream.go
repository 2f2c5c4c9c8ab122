package source

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"unblend/data/internal/limit"
)

// HeadSize is how much of a stream is looked at to tell its format.
const HeadSize = 256 << 10

// Stream is the content of a source, unpacked, and in UTF-8 if it was UTF-16 or UTF-32.
type Stream struct {
	Head   []byte    // the first bytes
	Rest   io.Reader // what follows them; nil when Head is everything
	Stored bool      // offsets in the stream are offsets in the source
}

// Decode unpacks and decodes an open source.
func Decode(b *Bytes) (Stream, error) {
	stream, err := NewStream(b, b.Size()+1)
	stream.Stored = true
	if err == nil && bytes.HasPrefix(stream.Head, []byte{0x1f, 0x8b}) {
		stream, err = gunzip(stream.Reader(), b.Size())
	}
	if err != nil {
		return Stream{}, err
	}
	if wide := wideEncoding(stream.Head); wide != nil {
		return NewStream(wide.NewDecoder().Reader(stream.Reader()), 2*b.Size())
	}
	return stream, nil
}

// NewStream reads the head of r. A good guess of the size saves copying.
func NewStream(r io.Reader, guess int64) (Stream, error) {
	head := bytes.NewBuffer(make([]byte, 0, min(guess, HeadSize)+bytes.MinRead))
	if _, err := head.ReadFrom(io.LimitReader(r, HeadSize)); err != nil {
		return Stream{}, Cause(err)
	}
	if head.Len() < HeadSize {
		r = nil
	}
	return Stream{Head: head.Bytes(), Rest: r}, nil
}

// Reader reads the whole stream, once.
func (s Stream) Reader() io.Reader {
	if s.Rest == nil {
		return bytes.NewReader(s.Head)
	}
	return io.MultiReader(bytes.NewReader(s.Head), s.Rest)
}

// At gives random access to a stream decoded from b, unpacking it into a spool of its own if need be.
func (s Stream) At(b *Bytes) (*io.SectionReader, error) {
	if s.Stored {
		return b.SectionReader, nil
	}
	unpacked, err := Pipe("", s.Reader(), new(Spool))
	return unpacked.copy, err
}

func gunzip(r io.Reader, packed int64) (Stream, error) {
	z, err := gzip.NewReader(bufio.NewReader(r))
	if err != nil {
		return Stream{}, fmt.Errorf("damaged gzip file: %w", err)
	}
	return NewStream(&unpacker{z, min(limit.Unpacked, max(limit.RatioFrom, packed*limit.Ratio))}, 4*packed)
}

type unpacker struct {
	from io.Reader
	left int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.from.Read(p)
	if u.left -= int64(n); u.left < 0 {
		return 0, fmt.Errorf("unpacks past the limit of %d times its size or %d GiB", limit.Ratio, limit.Unpacked>>30)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return n, fmt.Errorf("damaged gzip file: %w", err)
	}
	return n, err
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or UTF-16 by the zeros of its first letters.
func wideEncoding(head []byte) encoding.Encoding {
	if len(head) < 4 {
		return nil
	}
	switch start := string(head[:4]); {
	case start == "\xff\xfe\x00\x00", start == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case start[:2] == "\xff\xfe", start[:2] == "\xfe\xff", start[0] != 0 && start[1] == 0 && start[2] != 0 && start[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case start[0] == 0 && start[1] != 0 && start[2] == 0 && start[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}
