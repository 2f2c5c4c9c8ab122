// Package votable reads the tables of an IVOA VOTable, in its TABLEDATA, BINARY and BINARY2 forms.
package votable

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"strings"

	"unblend/data/internal/limit"
)

// Field describes a column.
type Field struct {
	Name        string `xml:"name,attr"`
	ID          string `xml:"ID,attr"`
	Unit        string `xml:"unit,attr"`
	UCD         string `xml:"ucd,attr"`
	Type        string `xml:"datatype,attr"`
	Size        string `xml:"arraysize,attr"`
	Ref         string `xml:"ref,attr"`
	Description string `xml:"DESCRIPTION"`
	Values      struct {
		Null string `xml:"null,attr"`
	} `xml:"VALUES"`
}

// Table is one table, with its rows. The values of an array are parted by spaces.
type Table struct {
	Name   string
	Params map[string]string // its own, and those of the resources around it
	Fields []Field
	Rows   [][]string
}

// Document is a whole VOTable.
type Document struct {
	Tables   []*Table
	Origins  map[string]string // the timeorigin of each TIMESYS, by its ID
	Overflow bool              // the service cut the result short
}

// IsArray tells whether a cell holds several numbers.
func (f Field) IsArray() bool { return f.Size != "" && f.Size != "1" && !f.isText() }

func (f Field) isText() bool { return f.Type == "char" || f.Type == "unicodeChar" }

type reader struct {
	*xml.Decoder
	Document
	params []map[string]string // of each open resource or table
	table  *Table
	nulls  bool // binary rows start with their null flags
}

// Read reads a document that is already in UTF-8.
func Read(text string) (*Document, error) {
	r := &reader{Decoder: xml.NewDecoder(strings.NewReader(text)), params: []map[string]string{{}}}
	r.Origins, r.Entity = map[string]string{}, xml.HTMLEntity
	r.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	for {
		token, err := r.Token()
		switch element := token.(type) {
		case xml.StartElement:
			err = r.start(element)
		case xml.EndElement:
			if name := element.Name.Local; name == "RESOURCE" || name == "TABLE" {
				r.params, r.table = r.params[:len(r.params)-1], nil
			}
		}
		switch syntax, isSyntax := errors.AsType[*xml.SyntaxError](err); {
		case errors.Is(err, io.EOF) && len(r.Tables) == 0:
			return nil, errors.New("a VOTable with no table")
		case errors.Is(err, io.EOF):
			return &r.Document, nil
		case isSyntax:
			return nil, fmt.Errorf("line %d: invalid VOTable: %s", syntax.Line, syntax.Msg)
		case err != nil:
			line, _ := r.InputPos()
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
	}
}

func (r *reader) start(e xml.StartElement) error {
	attribute := func(name string) string {
		for _, a := range e.Attr {
			if a.Name.Local == name {
				return a.Value
			}
		}
		return ""
	}
	switch params := r.params[len(r.params)-1]; e.Name.Local {
	case "RESOURCE", "TABLE":
		if len(r.params) > limit.Nesting || len(r.Tables) > limit.Columns || len(params) > limit.Columns {
			return fmt.Errorf("more than the limit of %d levels, or of %d tables or parameters", limit.Nesting, limit.Columns)
		}
		if r.params = append(r.params, maps.Clone(params)); e.Name.Local == "TABLE" {
			r.table = &Table{Name: cmp.Or(attribute("name"), attribute("ID")), Params: r.params[len(r.params)-1]}
			r.Tables = append(r.Tables, r.table)
		}
	case "PARAM":
		params[attribute("name")] = attribute("value")
	case "TIMESYS":
		r.Origins[attribute("ID")] = attribute("timeorigin")
	case "INFO":
		if attribute("name") == "QUERY_STATUS" {
			return r.status(attribute("value"), e)
		}
	case "BINARY", "BINARY2":
		r.nulls = e.Name.Local == "BINARY2"
	case "FITS":
		return errors.New("a VOTable that wraps a FITS file: ask the service for FITS, or for a plain VOTable")
	case "FIELD", "TR", "STREAM":
		if r.table != nil {
			return r.content(e, attribute("encoding"))
		}
	}
	return nil
}

func (r *reader) status(value string, e xml.StartElement) error {
	var message string
	if err := r.DecodeElement(&message, &e); err != nil {
		return err
	}
	if r.Overflow = r.Overflow || value == "OVERFLOW"; value == "ERROR" {
		return fmt.Errorf("the service answered with an error: %.300s", strings.TrimSpace(message))
	}
	return nil
}

func (r *reader) content(e xml.StartElement, encoding string) error {
	t := r.table
	switch e.Name.Local {
	case "FIELD":
		if len(t.Rows) > 0 || len(t.Fields) == limit.Columns {
			return fmt.Errorf("a FIELD after the rows, or past the limit of %d", limit.Columns)
		}
		t.Fields = append(t.Fields, Field{})
		return r.DecodeElement(&t.Fields[len(t.Fields)-1], &e)
	case "TR":
		var row struct {
			Cells []string `xml:"TD"`
		}
		if err := r.DecodeElement(&row, &e); err != nil {
			return err
		} else if len(row.Cells) != len(t.Fields) {
			return fmt.Errorf("%d values under %d columns", len(row.Cells), len(t.Fields))
		}
		t.Rows = append(t.Rows, row.Cells)
		return nil
	}
	if encoding != "base64" {
		return errors.New("a VOTable whose rows lie in another file: ask the service for one with TABLEDATA")
	}
	var stream string
	if err := r.DecodeElement(&stream, &e); err != nil {
		return err
	}
	return t.readBinary(stream, r.nulls)
}
