#pragma once

// Reading the values of a save. Each is read as the type that the verifier proved for its cell, and one that the file
// has given before is taken only as a type that lies just as its own does.

#include "state/saves.hpp"

#include <pxd/detail/envelope.hpp>

namespace pxd::detail {

/// The versions of one module, oldest first.
using Versions = std::vector<std::shared_ptr<Image>>;

/// Throws `Malformed`, as the reader does.
class ValueReader {
public:
  ValueReader(const LiveState& live, BodyReader& in, SaveContent& content, const EntityTranslator& translate)
      : heap_(*live.heap), limits_(live.limits), in_(in), content_(content), translate_(translate) {}
  ~ValueReader();
  ValueReader(const ValueReader&) = delete;
  ValueReader& operator=(const ValueReader&) = delete;

  /// Says whose types the next values have. Both must outlive the reading.
  void enter(const Versions& versions, const Image& image) {
    versions_ = &versions;
    image_ = &image;
  }
  /// A counted value stays this reader's.
  void read(Type type, Cell* out);
  /// For a constant that has this text, which is empty unless the save keeps the constant's sharing.
  Cell readConstant(std::string_view text);

  void require(bool holds, std::string_view complaint) const;
  template <class List> auto& pick(List& list, const char* what) {
    const std::uint64_t index = in_.number(what);
    if (index >= list.size()) require(false, std::string(what) + " does not exist");
    return list[static_cast<std::size_t>(index)];
  }

private:
  struct Known {
    Cell value;
    Type type;
    const Image* image;
  };

  template <class ReadNew> Cell readCounted(Type type, ReadNew readNew);
  bool isSame(const Known& known, Type type) const;
  Cell newString(std::string_view text);
  Cell readContainer(Type type);
  /// These fill `made`, and leave it whole whatever fails.
  void readList(Type type, Cell& made);
  void readMap(Type type, Cell& made);
  void readStruct(Type type, Cell& made);
  void readFunction(Type type, Cell& made);
  void readInner(Type type, Cell* out);
  void need(const void* memory) const;

  Heap& heap_;
  const Limits& limits_;
  BodyReader& in_;
  SaveContent& content_;
  const EntityTranslator& translate_;
  const Versions* versions_ = nullptr;
  const Image* image_ = nullptr;
  std::vector<Known> known_; ///< The counted values so far, each with a reference.
  std::uint32_t depth_ = 0;
};

} // namespace pxd::detail
