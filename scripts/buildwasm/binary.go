package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

// The parts of WebAssembly's binary format that compact needs.
const (
	magic = "\x00asm\x01\x00\x00\x00"

	typeSection, importSection, functionSection = 1, 2, 3
	startSection, codeSection, dataSection      = 8, 10, 11

	funcType, i32, noResult = 0x60, 0x7f, 0x40

	opLoop, opEnd, opBranchIf, opCall = 0x03, 0x0b, 0x0d, 0x10
	opGet, opSet, opTee               = 0x20, 0x21, 0x22
	opStore16, opConst, opAdd, opSub  = 0x3b, 0x41, 0x6a, 0x6b
)

// sectionsByID leaves out the custom sections, which only name the build.
type sectionsByID [dataSection + 1][]byte

func readSections(module []byte) (sections sectionsByID, err error) {
	rest, isModule := bytes.CutPrefix(module, []byte(magic))
	if !isModule {
		return sections, errors.New("not a WebAssembly module")
	}
	for len(rest) > 0 {
		id := int(rest[0])
		if id >= len(sections) {
			return sections, fmt.Errorf("the module has a section of the unknown kind %d", id)
		}
		sections[id], rest = cutSized(rest[1:])
	}
	sections[0] = nil
	return sections, nil
}

func writeSections(sections sectionsByID) []byte {
	module := []byte(magic)
	for id, section := range sections {
		if section != nil {
			module = append(append(module, byte(id)), sized(section)...)
		}
	}
	return module
}

type segment struct {
	offset           int
	content, encoded []byte
}

func readSegments(section []byte) ([]segment, error) {
	var segments []segment
	for _, rest := cutUvarint(section); len(rest) > 0; {
		if !bytes.HasPrefix(rest, []byte{0, opConst}) {
			return nil, errors.New("the module has a data segment with no fixed address")
		}
		// An address is never negative, so it reads the same without a sign.
		offset, tail := cutUvarint(rest[2:])
		content, tail := cutSized(tail[1:])
		segments = append(segments, segment{int(offset), content, rest[:len(rest)-len(tail)]})
		rest = tail
	}
	return segments, nil
}

func cutUvarint(data []byte) (value uint64, rest []byte) {
	value, width := binary.Uvarint(data)
	return value, data[width:]
}

func cutSized(data []byte) (content, rest []byte) {
	size, rest := cutUvarint(data)
	return rest[:size], rest[size:]
}

func uvarint(value uint64) []byte { return binary.AppendUvarint(nil, value) }

func sized(content []byte) []byte { return append(uvarint(uint64(len(content))), content...) }

func count(vector []byte) uint64 {
	items, _ := cutUvarint(vector)
	return items
}

func extend(vector []byte, items ...[]byte) []byte {
	had, rest := cutUvarint(vector)
	return slices.Concat(uvarint(had+uint64(len(items))), rest, slices.Concat(items...))
}

// appendConst takes a value that is not negative. The encoding is signed, so its top bit must be clear.
func appendConst(code []byte, value int) []byte {
	code = append(code, opConst)
	for ; value >= 0x40; value >>= 7 {
		code = append(code, byte(value)|0x80)
	}
	return append(code, byte(value))
}
