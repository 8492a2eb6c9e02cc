package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// condition is that of an if or a case, or one operand of && or ||.
type condition struct {
	file, pkg, text  string
	line, start, end int
	// off is the value with which it has no say: true beside &&, and otherwise false.
	off bool
}

func (c condition) folder() string { return filepath.Dir(c.file) }

func (c condition) id() string { return fmt.Sprintf("%s:%d-%d", c.file, c.start, c.end) }

func (c condition) String() string {
	return fmt.Sprintf("%s:%d: %t for %s", c.file, c.line, c.off, strings.Join(strings.Fields(c.text), " "))
}

func conditionsIn(folders []string) (all []condition, err error) {
	for _, folder := range folders {
		if _, err := os.Stat(folder); errors.Is(err, fs.ErrNotExist) {
			continue
		}
		pkg, err := build.ImportDir(folder, 0)
		if err != nil {
			return nil, err
		}
		for _, name := range pkg.GoFiles {
			file := filepath.Join(folder, name)
			source, err := os.ReadFile(file)
			if err != nil {
				return nil, err
			}
			found, err := conditionsOf(file, source)
			if err != nil {
				return nil, err
			}
			all = append(all, found...)
		}
	}
	return all, nil
}

func conditionsOf(file string, source []byte) (found []condition, err error) {
	files := token.NewFileSet()
	tree, err := parser.ParseFile(files, file, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	add := func(e ast.Expr, off bool) {
		start, end := files.Position(e.Pos()), files.Position(e.End()).Offset
		found = append(found, condition{file, tree.Name.Name, string(source[start.Offset:end]), start.Line, start.Offset, end, off})
	}
	ast.Inspect(tree, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.IfStmt:
			add(node.Cond, false)
		case *ast.SwitchStmt:
			for _, clause := range node.Body.List {
				if clause, ok := clause.(*ast.CaseClause); ok && node.Tag == nil {
					for _, e := range clause.List {
						add(e, false)
					}
				}
			}
		case *ast.BinaryExpr:
			for _, operand := range []ast.Expr{node.X, node.Y} {
				// The first two of a chain of three are no operand of their own.
				inner, isBinary := operand.(*ast.BinaryExpr)
				if (node.Op == token.LAND || node.Op == token.LOR) && (!isBinary || inner.Op != node.Op) {
					add(operand, node.Op == token.LAND)
				}
			}
		}
		return true
	})
	return found, nil
}
