#pragma once

// The parser turns a file's tokens into a tree. It always makes one, whatever mistakes the text has, because an editor
// needs answers about a file that is half typed.

#include <pxd/detail/lexer.hpp>

namespace pxd::syntax {

/// Turns a file's tokens into its tree, by recursive descent.
///
/// After a mistake it is `lost`: it says no more and takes no token that it does not expect, until the statement or
/// declaration around the mistake has found a token to go on from.
class Parser {
public:
  Parser(Analysis& analysis, SourceFile& file, std::uint32_t nestingLimit);

  void parseFile();

private:
  template <class Node> class Appender {
  public:
    explicit Appender(List<Node>& list) : tail_(&list.first) {}
    Node& operator()(Node& node) {
      *std::exchange(tail_, &node.next) = &node;
      return node;
    }

    /// Where the next node will be linked.
    Node** tail() const { return tail_; }

  private:
    Node** tail_;
  };

  /// One more level of nesting, for as long as it lives.
  class Level {
  public:
    explicit Level(Parser& parser) : parser_(parser), before_(parser.depth_) { parser.deepen(); }
    ~Level() { parser_.depth_ = before_; }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;

  private:
    Parser& parser_;
    std::uint32_t before_;
  };
  struct TooDeep {};

  // parser.cpp: tokens and mistakes
  const Token& peek(std::size_t ahead = 0) const { return tokens_[std::min(at_ + ahead, tokens_.size() - 1)]; }
  bool sees(Word word) const { return tokens_[at_].word == word; }
  bool seesSoft(Word word) const { return tokens_[at_].id == idOf(word); }
  /// For a word that begins like a declaration, as in `defer x = 1;`, and is one if a type has that name.
  bool seesUnlessType(Word word) const { return seesSoft(word) && !analysis_.typeWords.contains(idOf(word)); }
  const Token& take();
  /// Whether a name with this text comes.
  bool seesText(std::string_view text) const { return sees(Word::name) && file_.textOf(peek().range) == text; }
  bool accept(Word word);
  /// Makes the next token, which has two signs, count as two of this word.
  void split(Word half);
  /// How far ahead the token after the `)` stands that closes the `(` at `ahead`. 0 if none does in this statement.
  std::size_t afterParentheses(std::size_t ahead) const;
  void expect(Word word, std::string_view purpose = {});
  void expectSemicolon();
  Name expectName(std::string_view what);
  void error(Range range, std::string message);
  /// Reports that the next token is not `wanted`, and is lost.
  void stumble(std::string_view wanted);
  bool explainForeignOperator();
  void skip();
  std::size_t indentAt(std::uint32_t offset) const;
  void deepen();
  Range from(std::uint32_t begin) const { return {begin, std::max(begin, lastEnd_)}; }

  // parse_types.cpp
  /// The number of tokens of what could be a type, or 0.
  std::size_t typeLength(std::size_t ahead = 0) const;
  bool scanTypeArguments(std::size_t& ahead, bool& inShift, std::uint32_t depth) const;
  TypeName parseType();
  void parseTypeArguments(TypeName& type);

  // parse_structs.cpp
  bool seesStruct() const;
  void parseStruct(Symbol& structure);
  void skipField(std::size_t start);

  // parse_declarations.cpp
  bool seesVariable() const;
  bool seesTopLevel() const;
  void skipModifiers();
  Symbol& makeSymbol(Symbol::Kind kind);
  Symbol& parseTypedName(Symbol::Kind kind);
  void parseVariables(Symbol::Kind kind, Appender<Symbol>& append, bool several);
  void parseDeclaration(Appender<Symbol>& append);
  void explainStrayCode();
  Symbol& parseParameter();
  void parseParameters(Symbol& routine);
  void parseFunction(Symbol& function);
  void parseProgram(Symbol& program);
  void parseTrigger(Symbol& program);
  void parseBody(Symbol& routine);
  void parseEnum(Symbol& enumeration);
  void findNextDeclaration(std::size_t start);

  // parse_statements.cpp
  Statement& beginStatement(Statement::Kind kind);
  Statement& parseStatement();
  Statement& parseBlock();
  /// Takes statements up to the end of the block that `open` began, or in a `switch` up to the next label.
  void parseStatements(Statement& block, Range open, bool inSwitch);
  void closeBlock(Range open);
  Statement& parseChoice();
  bool acceptForeignElseIf();
  bool seesDoLoop() const;
  Statement& parseDoLoop();
  bool seesForEach() const;
  Statement& parseFor();
  void parseForHead(Statement& loop);
  Statement& parseSimple();
  bool explainMistypedWord(const Expression& start);
  Statement& skipInnerDeclaration();
  Range findUnclosedBrace(Range outermost) const;
  void parseSetInt(Statement& statement);
  void parseCondition(Statement& statement);
  void parseControlled(Statement& statement);
  void findNextStatement(std::size_t start);

  // parse_switch.cpp
  bool seesSwitch() const;
  bool seesLabel() const;
  Statement& parseSwitch();
  Statement& parseArm(Range open);
  void parseLabels(Statement& arm);

  // parse_tasks.cpp
  bool beginsStatement(std::size_t ahead) const;
  /// The kind of the `race`, `sync`, `branch`, `defer`, `atomic`, `on` or `every` that comes, or else `empty`.
  Statement::Kind seenTask() const;
  Statement& parseTask(Statement::Kind kind);
  void parseTaskHead(Statement& loop);
  bool seesEvent() const;
  void parseEvent(Symbol& event);
  void parseBudget(Symbol& program);
  Expression& parseOwner(Expression& spawn);

  // parse_modules.cpp
  void joinQualifiedNames();
  void parseImport(Symbol& import);
  bool seesExport() const;
  void parseExport(Appender<Symbol>& append);

  // parse_values.cpp: lambdas, maps and arguments
  bool seesArrow(std::size_t ahead) const;
  bool seesLambda() const;
  Expression& parseLambda();
  bool seesMap() const;
  Expression& parseMap();
  Expression& parseArgument();
  bool seesNew() const;
  Expression& explainNew();

  // parse_expressions.cpp
  Expression& makeExpression(Expression::Kind kind, std::uint32_t begin, Expression* first = nullptr);
  Expression& finish(Expression& expression);
  Expression& parseExpression();
  Expression& parseEffect();
  Expression& parseConditional();
  Expression& parseBinary(int level);
  Expression& parseUnary();
  Expression& parsePostfix();
  Expression& parsePrimary();
  Expression& parseNamed();
  Expression& parseNumber(bool negated);
  Expression& parseString();
  Expression& parseTemplate();
  void parseList(List<Expression>& list, Word close);
  bool seesCast() const;

  Analysis& analysis_;
  SourceFile& file_;
  detail::LargeVector<Token> tokens_;
  std::size_t at_ = 0;
  std::uint32_t lastEnd_ = 0;
  std::uint32_t depth_ = 0;
  std::uint32_t nestingLimit_;
  std::size_t mistakes_ = 0; ///< Including those that were not reported.
  bool lost_ = false;
  bool halfToken_ = false;    ///< The next token is a `--` or a `>>` whose two signs are being taken one by one.
  bool missingBrace_ = false; ///< The blocks that are still open end here, and that has been reported.
  std::vector<std::pair<Range, Token>> closedBlocks_; ///< The braces of the current routine.
};

/// The name that the module of this file gets when it is loaded.
std::string moduleNameOf(std::string path);

} // namespace pxd::syntax
