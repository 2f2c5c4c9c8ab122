package store

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"unblend/fit"
	"unblend/ui/internal/store/internal/journal"
)

// Draws are kept as a NumPy archive: a zip file, whose checksums reveal damage, of these members.
const (
	aboutMember  = "about.json"
	drawsMember  = "draws.npy" // float32, [chain][name][draw]
	curvesMember = "curves.json"

	maxMember = 1 << 30
)

type drawsAbout struct {
	journal.Header
	Names  []string `json:"names"`
	Chains int      `json:"chains"`
	Draws  int      `json:"draws"` // in each chain
}

func aboutOf(draws *fit.Draws) drawsAbout {
	about := drawsAbout{Header: drawsHeader}
	if draws == nil || len(draws.Chains) == 0 || len(draws.Names) == 0 {
		return about
	}
	about.Names, about.Chains, about.Draws = draws.Names, len(draws.Chains), math.MaxInt
	for _, chain := range draws.Chains {
		for _, column := range chain {
			about.Draws = min(about.Draws, len(column))
		}
	}
	return about
}

// npyHeader is the start of a file in NumPy's format 1.0, padded to a multiple of 64 bytes.
func (a drawsAbout) npyHeader() []byte {
	const magic = "\x93NUMPY\x01\x00"
	text := fmt.Sprintf("{'descr': '<f4', 'fortran_order': False, 'shape': (%d, %d, %d), }", a.Chains, len(a.Names), a.Draws)
	text += strings.Repeat(" ", 63-(len(magic)+2+len(text))%64) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(text))), text...)
}

func writeDraws(w io.Writer, r *fit.Result) error {
	about := aboutOf(r.Draws)
	archive := zip.NewWriter(w)
	var failure error
	add := func(name string, method uint16, content []byte) {
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: method})
		if err == nil {
			_, err = member.Write(content)
		}
		failure = errors.Join(failure, err)
	}
	text, err := json.Marshal(about)
	if err != nil {
		return err
	}
	add(aboutMember, zip.Store, text)
	if about.Chains > 0 {
		add(drawsMember, zip.Store, encodeDraws(r.Draws, about)) // random digits do not compress
	}
	// A curve that overflowed has no JSON form, and must not cost us the result.
	if text, err := json.Marshal(r.Curves); err == nil && r.Curves != nil {
		add(curvesMember, zip.Deflate, text)
	}
	return errors.Join(failure, archive.Close())
}

func encodeDraws(draws *fit.Draws, about drawsAbout) []byte {
	out := append(make([]byte, 0, 128+4*about.Chains*len(about.Names)*about.Draws), about.npyHeader()...)
	for _, chain := range draws.Chains {
		for _, column := range chain {
			for _, value := range column[:about.Draws] {
				out = binary.LittleEndian.AppendUint32(out, math.Float32bits(float32(value)))
			}
		}
	}
	return out
}

// readDraws fills in r's Draws and Curves, or leaves both alone.
func readDraws(path string, r *fit.Result) error {
	archive, err := zip.OpenReader(path)
	if errors.Is(err, zip.ErrFormat) {
		return fmt.Errorf("damaged (%w)", err)
	} else if err != nil {
		return err
	}
	defer func() { _ = archive.Close() }()
	members, err := readMembers(&archive.Reader)
	if err != nil {
		return fmt.Errorf("damaged (%w)", err)
	}
	if err := drawsHeader.Check(members[aboutMember]); err != nil {
		return err
	}
	draws, err := decodeDraws(members[aboutMember], members[drawsMember])
	var curves []fit.BandCurve
	if text := members[curvesMember]; err == nil && text != nil {
		err = json.Unmarshal(text, &curves)
	}
	if err != nil {
		return fmt.Errorf("damaged (%w)", err)
	}
	r.Draws, r.Curves = draws, curves
	return nil
}

func readMembers(archive *zip.Reader) (map[string][]byte, error) {
	members := map[string][]byte{}
	for _, file := range archive.File {
		if file.Name != aboutMember && file.Name != drawsMember && file.Name != curvesMember {
			continue
		}
		member, err := file.Open()
		if err != nil {
			return nil, err
		}
		members[file.Name], err = io.ReadAll(io.LimitReader(member, maxMember))
		if err = errors.Join(err, member.Close()); err != nil {
			return nil, err
		}
	}
	return members, nil
}

func decodeDraws(aboutText, npy []byte) (*fit.Draws, error) {
	var about drawsAbout
	if err := json.Unmarshal(aboutText, &about); err != nil || about.Chains == 0 || about.Draws == 0 {
		return nil, err
	}
	numbers, ok := bytes.CutPrefix(npy, about.npyHeader())
	size := 4 * float64(about.Chains) * float64(len(about.Names)) * float64(about.Draws) // in floats, so as not to overflow
	if !ok || about.Chains < 0 || size <= 0 || size != float64(len(numbers)) {
		return nil, errors.New("the draws do not have the stated shape")
	}
	draws := &fit.Draws{Names: about.Names, Chains: make([][][]float64, about.Chains)}
	for c := range draws.Chains {
		for range about.Names {
			column := make([]float64, about.Draws)
			for i := range column {
				column[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(numbers)))
				numbers = numbers[4:]
			}
			draws.Chains[c] = append(draws.Chains[c], column)
		}
	}
	return draws, nil
}
