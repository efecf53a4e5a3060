#pragma once

// A *worst case* is a script that drives one opcode, built-in function or fault as hard as a mod can. The cases are
// data, in the `.cases` files of this folder. Such a file has three parts, with a line `----` between them.
//
// - Settings, one on a line: `language assembly` or `source`; `frames N`, or `frames 0` to time the load; and
//   `sizes N N ...`, which makes a case of each size from any that has `SIZE` in its script.
// - A script, in which `CASE` stands for the text of a case.
// - The cases, as `title => text`, where the text may go on in indented lines. The words of a title up to its colon
//   name what it drives: opcodes, and built-in functions as `find()`. A case must fault if its title has the word
//   `fault`, and otherwise may only run out of memory.
//
// In any script, `<<N text>>` repeats the text N times, with `#` for the numbers from 0. Lines that start with `//`
// are left out.

#include <string>
#include <vector>

namespace bench {

struct WorstCase {
  std::string title;
  std::string text;   ///< Its own part of the script.
  std::string script; ///< With its repetitions not yet written out.
  bool isAssembly = false;
  int frames = 0;
  int size = 0; ///< 0 if its script has none.

  bool mustFault() const { return title.find("fault") != std::string::npos; }
  std::vector<std::string> subjects() const;
  std::string fullScript() const;
};

/// Those of all files in the folder, in the order of the files' names. Throws if a file is wrong.
std::vector<WorstCase> readWorstCases(const std::string& folder);

} // namespace bench
