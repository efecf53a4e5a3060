#include <pxd/detail/lexer.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace pxd::syntax {
namespace {

bool isDigit(char letter) { return letter >= '0' && letter <= '9'; }
bool isLetter(char letter) { return ((letter | 32) >= 'a' && (letter | 32) <= 'z') || letter == '_'; }
bool isAscii(char letter) { return static_cast<unsigned char>(letter) < 128; }

struct Sign {
  std::string_view text;
  Word word;
};

/// By first character, longest first.
const std::array<std::vector<Sign>, 128>& signs() {
  static const auto table = [] {
    std::array<std::vector<Sign>, 128> lists;
    for (NameId id = idOf(Word::openParen); id < idOf(Word::templateBegin); ++id) {
      const Sign sign{spelling(static_cast<Word>(id)), static_cast<Word>(id)};
      std::vector<Sign>& list = lists.at(static_cast<std::size_t>(sign.text[0]));
      list.insert(
          std::find_if(list.begin(), list.end(), [&](Sign each) { return each.text.size() < sign.text.size(); }), sign);
    }
    return lists;
  }();
  return table;
}

constexpr std::size_t longestPath = 4096;
constexpr std::string_view strayQuotes = "“”„‘’«»'`";

class Lexer {
public:
  Lexer(Analysis& analysis, SourceFile& file) : analysis_(analysis), file_(file), text_(file.source.text()) {}

  detail::LargeVector<Token> run() {
    tokens_.reserve(text_.size() / 3 + 1);
    while (at_ < text_.size()) next();
    closeTemplates();
    start_ = at_;
    startsLine_ = true;
    add(Word::end);
    return std::move(tokens_);
  }

private:
  /// A `$"..."` that has not ended, and what is open in its current hole.
  struct OpenTemplate {
    std::uint32_t begin = 0;
    int braces = 0;
    int brackets = 0;
    int questions = 0;
  };

  char peek(std::size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }
  std::string_view rest() const { return text_.substr(at_); }
  Range range() const { return {static_cast<std::uint32_t>(start_), static_cast<std::uint32_t>(at_)}; }
  std::size_t lineEnd() const { return std::min(text_.find('\n', at_), text_.size()); }

  Token& add(Word word, NameId id = 0) {
    if (word >= Word::increment || word == Word::real || word == Word::floatWord || word == Word::externWord ||
        word == Word::breakWord || word == Word::continueWord)
      file_.isClassic = false;
    return tokens_.emplace_back(Token{word, std::exchange(startsLine_, false), false, id, range()});
  }
  void error(Range where, std::string message) { analysis_.report(Severity::error, file_, where, std::move(message)); }

  void next() {
    start_ = at_;
    const char letter = text_[at_];
    if (letter == ' ') {
      ++at_;
    } else if (isLetter(letter)) {
      name();
    } else if (letter == '\n') {
      closeTemplates();
      startsLine_ = true;
      ++at_;
    } else if (isDigit(letter) || (letter == '.' && isDigit(peek(1)))) {
      number();
    } else if (letter == '"') {
      string();
    } else if (letter == '/' && (peek(1) == '/' || peek(1) == '*')) {
      comment();
    } else if ((templates_.empty() || !holeSign(letter)) && !sign()) {
      rarity();
    }
  }

  /// Inside a hole, takes the `}` that ends it, or its format. A `:` begins a format unless it belongs to a `?` or
  /// stands in brackets.
  bool holeSign(char letter) {
    OpenTemplate& open = templates_.back();
    if (letter == '}' && open.braces == 0) {
      ++at_;
      open = {open.begin};
      add(Word::holeEnd);
      templateText();
      return true;
    }
    open.braces += letter == '{' ? 1 : letter == '}' ? -1 : 0;
    open.brackets += letter == '(' || letter == '[' ? 1 : letter == ')' || letter == ']' ? -1 : 0;
    if (open.braces > 0 || open.brackets > 0) return false;
    if (letter == '?') ++open.questions;
    if (letter != ':' || open.questions-- > 0) return false;
    at_ = std::min(text_.find_first_of("}\"\n", at_), text_.size());
    add(Word::holeFormat);
    return true;
  }

  bool sign() {
    if (!isAscii(peek())) return false;
    for (const Sign& sign : signs_[static_cast<unsigned char>(peek())]) {
      if (sign.text.size() > 1 && (peek(1) != sign.text[1] || (sign.text.size() > 2 && peek(2) != sign.text[2])))
        continue;
      at_ += sign.text.size();
      add(sign.word);
      return true;
    }
    return false;
  }

  void rarity() {
    const std::string_view character = detail::firstCharacter(rest());
    if (const std::size_t space = detail::spaceLength(rest()); space > 0) {
      at_ += space;
    } else if (rest().starts_with("$\"")) {
      at_ += 2;
      templates_.push_back({add(Word::templateBegin).range.begin});
      templateText();
    } else if (character == "#" && startsLine_) {
      directive();
    } else if (character == "\x1a" && at_ + 1 == text_.size()) { // Editors under DOS ended files so.
      ++at_;
    } else if (strayQuotes.find(character) != std::string_view::npos) {
      misquotedString();
    } else if (isForeignLetter()) {
      name();
    } else {
      const std::string message = detail::explainStrayCharacter(rest());
      at_ += character.size();
      error(range(), message);
      add(std::string_view("–—−").find(character) == std::string_view::npos ? Word::stray : Word::minus).damaged = true;
    }
  }

  /// Letters of other alphabets, as against the punctuation and spaces of documents.
  bool isForeignLetter() const {
    const auto lead = static_cast<unsigned char>(peek());
    return lead >= 0xC3 && lead != 0xE2 && lead < 0xEF && detail::spaceLength(rest()) == 0;
  }

  void name() {
    bool foreign = false;
    for (;; foreign = true, at_ += detail::firstCharacter(rest()).size()) {
      while (isLetter(peek()) || isDigit(peek())) ++at_;
      if (isAscii(peek()) || !isForeignLetter()) break;
    }
    const std::size_t known = analysis_.names.size();
    const NameId id = analysis_.names.intern(text_.substr(start_, at_ - start_));
    if (foreign && id == known) {
      error(range(), "a name has only the letters A to Z, digits and _; spell this one with those");
      analysis_.skippedNames.push_back(id);
    }
    add(id < idOf(Word::importWord) ? static_cast<Word>(id) : Word::name, id);
  }

  /// Takes all that could belong to a number. The parser judges it.
  void number() {
    const bool hexadecimal = peek() == '0' && (peek(1) | 32) == 'x';
    bool real = false;
    for (;; ++at_) {
      const bool exponent = !hexadecimal && (peek() | 32) == 'e';
      real = real || exponent || peek() == '.';
      if (exponent && (peek(1) == '+' || peek(1) == '-')) {
        ++at_;
      } else if (!isDigit(peek()) && !isLetter(peek()) && peek() != '.') {
        break;
      }
    }
    if (hexadecimal) file_.isClassic = false;
    add(real ? Word::real : Word::integer);
  }

  void string() {
    const std::size_t close = std::min(text_.find_first_of("\"\n", at_ + 1), text_.size());
    if (close < text_.size() && text_[close] == '"') {
      if (text_[close - 1] == '\\' && escapedString(close)) return;
      at_ = close + 1;
      add(Word::string);
      return;
    }
    analysis_.hasOpenString = true;
    if (const std::size_t later = analysis_.stringsSpanLines ? text_.find('"', close) : std::string_view::npos;
        later != std::string_view::npos) {
      analysis_.report(Severity::warning, file_, {range().begin, static_cast<std::uint32_t>(close)},
                       R"(this text goes on in the next line; add a ", or for a line break write $"...\n...")");
      at_ = later + 1;
      add(Word::string);
      return;
    }
    const std::size_t curly = text_.substr(0, close).find("”", at_);
    at_ = curly == std::string_view::npos ? close : curly + std::string_view("”").size();
    const bool afterEscape = !tokens_.empty() && !startsLine_ && quotedWithBackslash();
    if (templates_.empty()) {
      error(range(), curly != std::string_view::npos ? detail::explainStrayCharacter("”")
                     : afterEscape                   ? R"(this text never ends; a \" inside text needs the form $"...")"
                                                     : "this text never ends; add a \" on the same line");
    }
    add(Word::string).damaged = true;
  }

  /// A plain string ends at `\"`. If the next quote has a backslash too, which then stands outside any string, both
  /// were meant as escapes, and the whole is read as one damaged string.
  bool escapedString(std::size_t close) {
    const auto nextQuote = [&](std::size_t after) {
      return std::min(text_.find_first_of("\"\n", after + 1), text_.size());
    };
    const auto isEscaped = [&](std::size_t quote) { return text_.substr(quote - 1, 2) == "\\\""; };
    std::size_t end = nextQuote(close);
    const std::string_view between = text_.substr(close, end - close);
    if (!isEscaped(end) || !templates_.empty() || between.find("//") != std::string_view::npos ||
        between.find("/*") != std::string_view::npos)
      return false;
    while (isEscaped(end)) end = nextQuote(end);
    at_ = end + (text_.substr(end, 1) == "\"" ? 1 : 0);
    error(range(), R"(a \" inside text needs the form $"..."; put a $ before the first quote)");
    add(Word::string).damaged = true;
    return true;
  }

  /// Whether a string earlier on this line ended at what was meant as `\"`.
  bool quotedWithBackslash() const {
    for (auto token = tokens_.rbegin(); token != tokens_.rend(); ++token) {
      if (token->word == Word::string && file_.textOf(token->range).ends_with("\\\"")) return true;
      if (token->startsLine) break;
    }
    return false;
  }

  /// Reads it as the string that was meant, so that there is one message for it.
  void misquotedString() {
    const std::string message = detail::explainStrayCharacter(rest());
    at_ += detail::firstCharacter(rest()).size();
    error(range(), message);
    for (bool closed = false; !closed && peek() != '\n' && at_ < text_.size();) {
      const std::string_view character = detail::firstCharacter(rest());
      closed = character == "\"" || (strayQuotes.find(character) != std::string_view::npos &&
                                     !(character == "’" && isLetter(peek(character.size()))));
      at_ += character.size();
    }
    add(Word::string).damaged = true;
  }

  /// Reads a `$"..."` up to its next hole or its end.
  void templateText() {
    start_ = at_;
    const auto inLine = [&] { return at_ < text_.size() && peek() != '\n'; };
    while (inLine() && peek() != '"' && (peek() != '{' || peek(1) == '{')) {
      std::string ignored;
      const std::size_t escape = peek() == '\\' ? detail::readEscape(rest(), ignored) : 0;
      at_ += peek() == '{' ? 2 : std::max<std::size_t>(escape, 1);
    }
    if (at_ > start_) add(Word::templateText);
    if (!inLine()) return;
    start_ = at_++;
    if (text_[start_] == '"') templates_.pop_back();
    add(text_[start_] == '"' ? Word::templateEnd : Word::holeBegin);
  }

  /// At a line's end, replaces a `$"..."` that is still open with one damaged string.
  void closeTemplates() {
    if (templates_.empty()) return;
    start_ = templates_.front().begin;
    int holes = 0;
    for (; !tokens_.empty() && tokens_.back().range.begin >= start_; tokens_.pop_back())
      holes += tokens_.back().word == Word::holeBegin ? 1 : tokens_.back().word == Word::holeEnd ? -1 : 0;
    error(range(), holes > 0 ? R"(a { in this text has no }; add one, or type \{ to show a brace)"
                             : "this text never ends; add a \" on the same line");
    add(Word::string).damaged = true;
    templates_.clear();
  }

  /// Where the comment that starts here ends, or `npos`.
  std::size_t commentEnd(bool slashesHide) const {
    std::size_t depth = 0;
    for (std::size_t at = at_; (at = text_.find_first_of("/*", at)) != std::string_view::npos;) {
      const std::string_view two = text_.substr(at, 2);
      if (two == "*/" && --depth == 0) return at + 2;
      if (two == "/*") ++depth;
      at = two == "//" && slashesHide ? text_.find('\n', at) : at + (two == "/*" || two == "*/" ? 2 : 1);
    }
    return std::string_view::npos;
  }

  void comment() {
    // In classic files, `//` inside a block comment hides the rest of its line. Where that cannot have been meant,
    // as in `/* see http://... */`, it hides nothing.
    std::size_t end = peek(1) == '/' ? lineEnd() : commentEnd(slashesHide_);
    if (end == std::string_view::npos && std::exchange(slashesHide_, false)) end = commentEnd(false);
    at_ += 2;
    if (end == std::string_view::npos) error(range(), "this comment never ends; add */, one for each /* inside it too");
    at_ = std::min(end, text_.size());
    file_.comments.push_back(range());
    if (end == std::string_view::npos) add(Word::stray).damaged = true;
  }

  /// `# 12 "file"` and `#line 12 "file"`, as the C preprocessor writes them.
  void directive() {
    std::string_view line = text_.substr(at_ + 1, lineEnd() - at_ - 1);
    at_ = lineEnd();
    const auto skipSpaces = [&] { line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size())); };
    skipSpaces();
    if (line.starts_with("pragma")) return;
    if (line.starts_with("line")) line.remove_prefix(4);
    skipSpaces();
    const std::uint32_t here = file_.source.lineOf(start_);
    LineMarker marker{here + 1, 0, file_.originOf(here).first};
    if (std::from_chars(line.data(), line.data() + line.size(), marker.line).ec != std::errc()) {
      error(range(), line.starts_with("include") ? "use import \"file.prg\"; here, or run the C preprocessor first"
                     : line.starts_with("define")
                         ? "use const here, or run the C preprocessor first"
                         : "a comment starts with //; lines with # are for the C preprocessor");
      analysis_.lacksImport = analysis_.lacksImport || line.starts_with("include") || line.starts_with("define");
      return;
    }
    if (std::size_t at = line.find('"'); at != std::string_view::npos) {
      std::string name;
      for (++at; at < line.size() && line[at] != '"' && name.size() < longestPath; ++at)
        name += line[line[at] == '\\' && at + 1 < line.size() ? ++at : at];
      marker.file = analysis_.keep(std::move(name));
    }
    file_.markers.push_back(marker);
  }

  Analysis& analysis_;
  SourceFile& file_;
  std::string_view text_;
  const std::array<std::vector<Sign>, 128>& signs_ = signs();
  std::size_t at_ = 0;
  std::size_t start_ = 0;
  bool startsLine_ = true;
  bool slashesHide_ = true;
  std::vector<OpenTemplate> templates_;
  detail::LargeVector<Token> tokens_;
};

} // namespace

detail::LargeVector<Token> tokenize(Analysis& analysis, SourceFile& file) { return Lexer(analysis, file).run(); }

} // namespace pxd::syntax
