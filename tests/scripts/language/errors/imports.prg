import "../lib/absent.prg";              // expect error: cannot import
improt "x.prg";                          // expect error: there is no word 'improt'; did you mean 'import'?
import "../lib/wrong.prg";               // expect error: wrong.prg:1:22: error: 'wrong' returns an int
import 5;                                // expect error: expected a text in quotes here, not '5'
#include "other.prg"                     // expect error: use import "file.prg"; here
#define MAX 3                            // expect error: use const here
# a remark                               // expect error: a comment starts with //

// What the missing files might declare is not complained of.
program p trigger_on_init { fromAbsent(MAX); }
