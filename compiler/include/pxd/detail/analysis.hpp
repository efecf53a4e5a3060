#pragma once

// The compiler's front end reads a file and its imports, parses them into trees, and checks those. Its result, an
// analysis, holds the trees with their types, and the messages. The generator makes a module of an analysis that has no
// error. Editors and the debugger ask their questions of any.

#include <pxd/compiler.hpp>
#include <pxd/detail/large_vector.hpp>
#include <pxd/detail/syntax.hpp>

#include <deque>
#include <memory>
#include <unordered_set>

namespace pxd::syntax {

/// Gives each name an id. The keywords, the soft words and the built-in functions have the first ones.
class Names {
public:
  Names();
  ~Names();
  Names(const Names&) = delete;
  Names& operator=(const Names&) = delete;

  /// `text` must live as long as this table.
  NameId intern(std::string_view text);
  /// 0 if no name has this text.
  NameId find(std::string_view text) const;
  std::string_view operator[](NameId id) const { return texts_[id]; }
  std::size_t size() const { return texts_.size(); }
  static Builtin builtinOf(NameId id);

private:
  struct Index;
  std::unique_ptr<Index> index_;
  std::vector<std::string_view> texts_;
};

struct Message {
  Severity severity;
  const SourceFile* file;
  Range range;
  std::string text;
};

class Analysis;

/// A file that is imported with `as`.
struct UsedModule {
  std::string name;
  std::shared_ptr<const Analysis> analysis;
};

/// A source file and all that it imports, parsed and checked. It owns every node of their trees.
class Analysis {
public:
  /// Of errors and of warnings, only so many are kept.
  static constexpr std::size_t mostMessages = 200;

  template <class Node> Node& make() {
    constexpr std::size_t alignment = alignof(std::uint64_t);
    static_assert(std::is_trivially_destructible_v<Node> && alignof(Node) <= alignment);
    constexpr std::size_t size = (sizeof(Node) + alignment - 1) / alignment * alignment;
    if (size > room_) addBlock();
    room_ -= size;
    return *new (std::exchange(free_, free_ + size)) Node();
  }
  const std::string* keep(std::string text) { return &strings_.emplace_back(std::move(text)); }
  const Literal* keep(Literal literal) { return &literals_.emplace_back(std::move(literal)); }

  void report(Severity severity, const SourceFile& file, Range range, std::string text);
  std::size_t count(Severity severity) const { return counts_[severity == Severity::error ? 1 : 0]; }
  /// By file, and then by position.
  std::vector<Diagnostic> diagnostics() const;

  /// As scripts spell it, and with its article.
  std::string toString(SourceType type) const;
  std::string describe(SourceType type) const;
  /// A declaration without its body or value: `int heal(int who)`.
  std::string signatureOf(const Symbol& symbol) const;

  /// The name that a function or a lambda has in a module.
  std::string routineNameOf(const Symbol& function) const;
  /// The struct or the vector whose fields a value of this type has, or null.
  Symbol* structOf(SourceType type) const {
    if (type.isVector()) return vectors[type.type.width() - 2];
    return type.isStruct() ? declaredTypes[type.type.entry()] : nullptr;
  }

  Names names;
  TypeTable types;
  std::deque<SourceFile> files;      ///< The main one first.
  std::vector<Symbol*> declarations; ///< Of all files. Those of an import come before its importer's.
  std::vector<Symbol*> lambdas;
  std::vector<Symbol*> declaredTypes; ///< By entry of `types`: the enum or the struct, or null.
  Symbol* vectors[2] = {};            ///< `vec2` and `vec3`, as if they were structs.
  std::deque<UsedModule> modules;
  std::vector<std::pair<NameId, Symbol*>> typeAliases; ///< Further names, as `base.Item` for a type of a shared file.
  std::unordered_map<const Expression*, Type> queueTypes; ///< By the event's name in an `on`, or a `wait` with values.
  std::unordered_set<NameId> typeWords; ///< Tells the parser which soft words are the names of types here.
  std::vector<Message> messages;
  std::vector<NameId> skippedNames; ///< The parser passed over them, so they may have been declarations.
  bool lacksImport = false;
  bool isParsing = false;
  bool stringsSpanLines = false; ///< Tells the lexer to read past a line's end for a closing quote.
  bool hasOpenString = false;    ///< The lexer has met a line that ends inside plain quotes.

private:
  void addBlock();

  std::vector<detail::LargeVector<char>> blocks_;
  char* free_ = nullptr;
  std::size_t room_ = 0;
  /// Each has been told what to write in place of another language's form, and gets no other error.
  std::vector<std::pair<const SourceFile*, std::uint32_t>> advisedLines_;
  std::deque<std::string> strings_;
  std::deque<Literal> literals_;
  std::size_t counts_[2] = {};
};

/// Reads, parses and checks. `text` is decoded. Mistakes are among the result's messages.
std::unique_ptr<Analysis> analyze(std::string text, std::string_view file, const CompileOptions& options);

} // namespace pxd::syntax
