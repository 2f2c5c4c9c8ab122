package nested

import "slices"

// names reads a list of the columns' names, each a string or, as TAP services write it, an object with a name and a
// unit. It returns nil unless they are those of photometry.
func (f *Flattener) names(n *node) (fields []*field) {
	if inner := n.member("fields"); inner != nil {
		n = inner
	}
	if n.kind != list || len(n.items) < 2 {
		return nil
	}
	for i := range n.items {
		name := &n.items[i]
		if name.kind == object {
			name = name.member("name")
		}
		if name == nil || name.kind != scalar || i == 1 && (name.text == "" || name.text[0] <= '9' && name.text[0] >= '+') {
			return nil
		}
		fields = append(fields, f.field(name.text))
	}
	if !slices.ContainsFunc(fields, func(known *field) bool { return known.meaning == Time || known.meaning == Value }) {
		return nil
	}
	for i, known := range fields {
		if unit := n.items[i].member("unit"); unit != nil {
			f.Units[known.name] = unit.text
		}
	}
	return fields
}

// label turns a row that is a list into an object.
func label(row *node, fields []*field) {
	if row.kind == list && len(row.items) <= len(fields) {
		row.kind = object
		for c := range row.items {
			row.items[c].field = fields[c]
		}
	}
}

func isTable(n *node) bool { return n.kind == list && len(n.items) > 0 && n.items[0].kind == list }

// labelBeside names the values in {"columns": [names], "data": [rows]}, whatever the two are called.
func (f *Flattener) labelBeside(n *node) {
	if !slices.ContainsFunc(n.items, func(member node) bool { return isTable(&member) }) {
		return
	}
	for i := range n.items {
		fields := f.names(&n.items[i])
		if fields == nil {
			continue
		}
		n.items[i].items = nil
		for j := range n.items {
			for r := range n.items[j].items {
				if n.items[j].kind == list {
					label(&n.items[j].items[r], fields)
				}
			}
		}
		return
	}
}

// labelBelow names the values in [[names], [row], [row]].
func (f *Flattener) labelBelow(n *node) {
	if !isTable(n) {
		return
	}
	if fields := f.names(&n.items[0]); fields != nil {
		n.items = n.items[1:]
		for r := range n.items {
			label(&n.items[r], fields)
		}
	}
}
