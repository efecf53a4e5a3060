#pragma once

// A *unit* is all the text that would become one module: an assembly file, or a source with its imports. The server
// boils either down to the same few lists: *declarations*, *mentions*, which are names in the text that stand for a
// declaration, and *problems*. Most questions of an editor are answered from these, without knowing the language.

#include "text.hpp"

#include <pxd/compiler.hpp>

#include <deque>

namespace pxd::lsp {

/// Stands for an index where there is none.
inline constexpr std::size_t nowhere = SIZE_MAX;

enum class Kind : std::uint8_t {
  // These three have a scope.
  local,
  parameter,
  label,
  global,
  constant,
  function,
  host,
  program,
  enumeration,
  member,
  structure,
  field,
  property,
  event,
  builtin,
  opcode,
  // Only for completions.
  keyword,
  file,
  folder,
};

struct Declaration {
  Kind kind = Kind::local;
  std::string name;
  std::string signature;
  std::size_t file = nowhere; ///< Built-in functions and opcodes have none.
  Range nameRange = {};
  Range range = {};
  Range scope = {};
  std::size_t parent = nowhere;       ///< The routine, enum or struct that it stands in.
  std::vector<Range> parameters = {}; ///< In `signature`.
  std::string summary = {};           ///< Of one that has no file.
  Type type = {};                     ///< Of a function, the result.
  Type receiver = {};                 ///< That of the values after which it can stand behind a dot.
};

/// A name in the text, and what it stands for.
struct Mention {
  Range range;
  std::size_t declaration = nowhere; ///< Of an extern that is declared several times, the first.
  bool declares = false;
};

struct Problem {
  Severity severity = Severity::error;
  Range range;
  std::string message;
};

struct Import {
  Range range;
  std::size_t file = nowhere;
};

struct File {
  File(const detail::SourceText& text, std::string identity) : source(&text), key(std::move(identity)), locate(text) {}

  const std::string& path() const { return source->name(); }
  std::string_view textOf(Range range) const {
    return std::string_view(source->text()).substr(range.begin, range.end - range.begin);
  }
  const Mention* mentionAt(std::uint32_t offset) const;
  const Problem* firstError() const;
  /// `line 3 of door.prg`.
  std::string describeLocation(std::uint32_t offset) const;

  const detail::SourceText* source;
  std::string key; ///< The same for every path of one file.
  mutable Locator locate;
  std::vector<Mention> mentions; ///< In the order of the text.
  std::vector<Problem> problems;
  std::vector<Import> imports;
  std::size_t unknownNames = 0; ///< `SIZE_MAX` for a file of another module.
};

struct Completion {
  std::string text;
  Kind kind = Kind::keyword;
  const Declaration* declaration = nullptr;
};

struct Completions {
  void addWords(std::initializer_list<std::string_view> words) {
    for (const std::string_view word : words) items.push_back({std::string(word)});
  }
  /// Those of the types that values have.
  void addTypeWords() {
    for (const KindInfo& row : kindTable) {
      if (row.kind != TypeKind::none && !row.keyword.empty()) addWords({row.keyword});
    }
  }

  std::vector<Completion> items;
  /// The text that an item replaces, where an editor's own idea of a word would be wrong.
  std::optional<Range> replaces;
};

/// The call, or the opcode, that is being typed.
struct Call {
  const Declaration* callee = nullptr;
  std::size_t argument = 0;
};

class Unit {
public:
  Unit() = default;
  Unit(const Unit&) = delete;
  Unit& operator=(const Unit&) = delete;
  virtual ~Unit() = default;

  virtual Completions complete(std::size_t file, std::uint32_t offset) const = 0;
  virtual std::optional<Call> callAt(std::size_t file, std::uint32_t offset) const = 0;
  /// Where the name stands in code that has a mistake, so that nobody knows what it means there.
  virtual std::vector<std::uint32_t> findUnreadUses(std::size_t file, std::string_view name) const = 0;
  virtual bool isAssembly() const = 0;

  std::size_t fileOf(std::string_view key) const;
  /// The comment above a declaration, without its marks.
  std::string documentationOf(const Declaration& declaration) const;

  std::vector<File> files; ///< The main one first.
  std::deque<Declaration> declarations;

protected:
  /// Adds those of the kinds that are visible at `offset`, and that no other of them hides.
  void offer(Completions& completions, std::size_t file, std::uint32_t offset, std::initializer_list<Kind> kinds) const;
  /// The first one, or null.
  const Declaration* find(std::string_view name, std::initializer_list<Kind> kinds) const;
  void sortMentions();
};

/// `text` is decoded. `options` must have both import callbacks.
std::unique_ptr<Unit> analyzeSource(std::string text, const std::string& path, const CompileOptions& options);
std::unique_ptr<Unit> analyzeAssembly(std::string text, const std::string& path, std::string key);

} // namespace pxd::lsp
