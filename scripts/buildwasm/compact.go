package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
)

// compact makes the module about a tenth smaller, and leaves its memory at the start exactly as it was.
//
// Go's linker writes its table for finding a function as 16 equal data segments a function, each
// of two bytes under an eight-byte header. A start function writes such repeats instead.
func compact(module []byte) ([]byte, error) {
	sections, err := readSections(module)
	if err != nil {
		return nil, err
	}
	if sections[startSection] != nil {
		return nil, errors.New("the module has a start function already")
	}
	segments, err := readSegments(sections[dataSection])
	if err != nil {
		return nil, err
	}
	// Go imports nothing but functions, and those are numbered first.
	repeat := count(sections[importSection]) + count(sections[functionSection])
	var kept [][]byte
	start := []byte{0} // no locals
	for len(segments) > 0 {
		first, times := segments[0], repeatsOf(segments)
		if times > 1 {
			for _, argument := range []int{first.offset, int(binary.LittleEndian.Uint16(first.content)), times} {
				start = appendConst(start, argument)
			}
			start = binary.AppendUvarint(append(start, opCall), repeat)
		} else {
			kept = append(kept, first.encoded)
		}
		segments = segments[times:]
	}
	types := count(sections[typeSection])
	sections[typeSection] = extend(sections[typeSection], []byte{funcType, 3, i32, i32, i32, 0}, []byte{funcType, 0, 0})
	sections[functionSection] = extend(sections[functionSection], uvarint(types), uvarint(types+1))
	sections[codeSection] = extend(sections[codeSection], sized(repeatBody), sized(append(start, opEnd)))
	sections[startSection] = uvarint(repeat + 1)
	sections[dataSection] = extend(uvarint(0), kept...)
	return writeSections(sections), nil
}

// stride is the size of an entry in the linker's table.
const stride = 20

// repeatsOf counts the leading segments that hold the same two bytes, a stride apart.
func repeatsOf(segments []segment) int {
	first, times := segments[0], 1
	for len(first.content) == 2 && times < len(segments) &&
		segments[times].offset == first.offset+times*stride && bytes.Equal(segments[times].content, first.content) {
		times++
	}
	return times
}

// repeatBody is the code of func(offset, value, times).
var repeatBody = slices.Concat(
	[]byte{0, opLoop, noResult},
	[]byte{opGet, 0, opGet, 1, opStore16, 0, 0},        // memory[offset] = value
	[]byte{opGet, 0, opConst, stride, opAdd, opSet, 0}, // offset += stride
	[]byte{opGet, 2, opConst, 1, opSub, opTee, 2},      // times--
	[]byte{opBranchIf, 0, opEnd, opEnd},
)
