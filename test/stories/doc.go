// Package stories plays every story in this folder's *.json files in Chromium and Firefox, in up to three ways, and
// judges the real panel by the story's right answer. Package story describes the format. Run "make" first.
// It also records them, plain and scrambled, and gives "make replay" those recordings with their right answers.
//
// The stories were written for this project after public bug reports and runs of real apps. Their right answers
// are model-labelled.
package stories
