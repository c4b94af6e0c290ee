#include <algorithm>
#include <numbers>

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/formula/advice.h"
#include "solver/formula/graph.h"
#include "solver/formula/spelling.h"
#include "solver/formula/tokens.h"

namespace wavebound {

using namespace symbolic;

namespace {

struct Function {
  std::string_view name;
  Op op;
  std::string_view arguments = "x";

  std::size_t arity() const { return 1 + std::ranges::count(arguments, ','); }
  std::string usage() const { return std::string(name) + "(" + std::string(arguments) + ")"; }
};

constexpr auto functions = std::to_array<Function>({{"sin", Op::sin},
                                                    {"cos", Op::cos},
                                                    {"tan", Op::tan},
                                                    {"asin", Op::asin},
                                                    {"acos", Op::acos},
                                                    {"atan", Op::atan},
                                                    {"sinh", Op::sinh},
                                                    {"cosh", Op::cosh},
                                                    {"tanh", Op::tanh},
                                                    {"exp", Op::exp},
                                                    {"log", Op::log},
                                                    {"ln", Op::log},
                                                    {"sqrt", Op::sqrt},
                                                    {"abs", Op::abs},
                                                    {"sign", Op::sign},
                                                    {"floor", Op::floor},
                                                    {"atan2", Op::atan2, "y, x"},
                                                    {"min", Op::min, "a, b"},
                                                    {"max", Op::max, "a, b"},
                                                    {"besselj", Op::besselj, "n, x"},
                                                    {"if", Op::select, "condition, a, b"}});

constexpr double largestBesselOrder = 100;

const Function* findFunction(std::string_view name) {
  const auto* found = std::ranges::find(functions, name, &Function::name);
  return found == functions.end() ? nullptr : found;
}

bool isConnective(std::string_view name) { return name == "and" || name == "or" || name == "not"; }

bool isBuiltInValue(std::string_view name) {
  return name == "x" || name == "y" || name == "t" || name == "pi" || name == "e";
}

[[noreturn]] void fail(const std::string& cause) { throw InputError("", cause); }

/// Recursive descent, from the loosest binding to the tightest.
class Parser {
 public:
  Parser(std::string_view text, const ParameterValues& parameters, std::string_view variables)
      : tokens_(tokenize(text)), parameters_(parameters), variables_(variables) {}

  Formula parse() {
    if (next().kind == Token::Kind::end) fail("The formula is empty. Write one, such as 0 or sin(pi*x).");
    const Id root = disjunction();
    if (next().kind != Token::Kind::end) failAfterValue();
    return graph_.extract(root);
  }

 private:
  const Token& next() const { return tokens_[at_]; }

  bool accept(std::string_view text) {
    if (next().text != text) return false;
    ++at_;
    return true;
  }

  Id nested(Id (Parser::*rule)()) {
    if (++depth_ > limits::formulaNesting) {
      fail("The formula is nested more than " + formatCount(limits::formulaNesting) + " deep. Simplify it.");
    }
    const Id result = (this->*rule)();
    --depth_;
    return result;
  }

  Id truth(Id value) {
    return isComparison(graph_[value].op) ? value : graph_.make(Op::notEqual, value, graph_.constant(0));
  }

  Id disjunction() {
    Id result = conjunction();
    while (accept("or")) {
      const Id left = truth(result);
      result = graph_.make(Op::max, left, truth(conjunction()));
    }
    return result;
  }

  // A product, so that a condition on space and one on time separate.
  Id conjunction() {
    Id result = negation();
    if (next().text == "and") result = truth(result);
    while (accept("and")) result = graph_.multiply(result, truth(negation()));
    return result;
  }

  Id negation() {
    if (!accept("not")) return comparison();
    const Id operand = nested(&Parser::negation);
    return graph_.make(Op::equal, operand, graph_.constant(0));
  }

  // As in mathematics, a < x < b means a < x and x < b.
  Id comparison() {
    Id left = sum();
    Id result = none;
    while (true) {
      const bool reversed = next().text.starts_with('>');
      Op op = Op::less;
      if (accept("<=") || accept(">=")) {
        op = Op::lessEqual;
      } else if (accept("==")) {
        op = Op::equal;
      } else if (accept("!=")) {
        op = Op::notEqual;
      } else if (!accept("<") && !accept(">")) {
        return result == none ? left : result;
      }
      const Id right = sum();
      const Id holds = reversed ? graph_.make(op, right, left) : graph_.make(op, left, right);
      result = result == none ? holds : graph_.multiply(result, holds);
      left = right;
    }
  }

  Id sum() {
    Id result = product();
    while (next().text == "+" || next().text == "-") {
      const Op op = tokens_[at_++].text == "+" ? Op::add : Op::subtract;
      result = graph_.make(op, result, product());
    }
    return result;
  }

  Id product() {
    Id result = signedPower();
    while (next().text == "*" || next().text == "/") {
      const Op op = tokens_[at_++].text == "*" ? Op::multiply : Op::divide;
      result = graph_.make(op, result, signedPower());
    }
    return result;
  }

  Id signedPower() {
    if (accept("-")) return graph_.scale(-1, nested(&Parser::signedPower));
    if (accept("+")) return nested(&Parser::signedPower);
    const Id base = value();
    return accept("^") ? graph_.make(Op::power, base, nested(&Parser::signedPower)) : base;
  }

  Id value() {
    if (accept("(")) {
      const Id inner = nested(&Parser::disjunction);
      if (!accept(")")) failAfterValue();
      return inner;
    }
    const Token& token = next();
    if (!startsValue(token)) {
      if (at_ == 0) fail("The formula cannot start with " + quote(token.text) + ". Put a value before it.");
      fail("A value is missing after " + quote(textBefore(at_)) + ". Add a number, a name or a bracket.");
    }
    ++at_;
    if (token.kind == Token::Kind::number) return graph_.constant(token.value);
    if (token.text == "x") return graph_.make(Op::x);
    if (token.text == "y") return graph_.make(Op::y);
    if (token.text == "t") return graph_.make(Op::t);
    if (token.text == "pi") return graph_.constant(std::numbers::pi);
    if (token.text == "e") return graph_.constant(std::numbers::e);
    if (const Function* function = findFunction(token.text)) return call(*function);
    const auto parameter = parameters_.find(token.text);
    if (parameter == parameters_.end()) failOnName(token.text, next().text == "(");
    return graph_.constant(parameter->second);
  }

  Id call(const Function& function) {
    if (next().text == "^") fail("Put the power after the argument: " + function.usage() + "^2.");
    if (!accept("(")) fail(quote(function.name) + " needs brackets. Write " + function.usage() + ".");
    std::vector<Id> arguments{nested(&Parser::disjunction)};
    std::string commaAdvice;
    while (next().text == ",") {
      if (const std::string advice = decimalCommaAdvice(); !advice.empty()) commaAdvice = " " + advice;
      ++at_;
      arguments.push_back(nested(&Parser::disjunction));
    }
    if (!accept(")")) failAfterValue();
    if (arguments.size() != function.arity()) {
      fail(function.usage() + " takes " + std::to_string(function.arity()) +
           (function.arity() == 1 ? " argument, not " : " arguments, not ") +
           std::to_string(arguments.size()) + "." + (arguments.size() > function.arity() ? commaAdvice : ""));
    }
    if (function.op == Op::besselj) {
      const auto order = graph_.constantOf(arguments[0]);
      if (!order || !(std::abs(*order) <= largestBesselOrder)) {
        fail("The order n of besselj(n, x) must be a constant of size at most " +
             formatNumber(largestBesselOrder) + ".");
      }
      std::swap(arguments[0], arguments[1]);
    }
    arguments.resize(3, none);
    return graph_.make(function.op, arguments[0], arguments[1], arguments[2]);
  }

  static bool startsValue(const Token& token) {
    return token.text == "(" || token.kind == Token::Kind::number ||
           (token.kind == Token::Kind::name && !isConnective(token.text));
  }

  std::string textOf(std::size_t begin, std::size_t end) const {
    std::string text;
    for (std::size_t i = begin; i < end; ++i)
      text += (tokens_[i].afterSpace && i > begin ? " " : "") + tokens_[i].text;
    return text;
  }

  /// The last few tokens before `end`, to show where a fault is.
  std::string textBefore(std::size_t end) const {
    constexpr std::size_t shown = 8;
    return end > shown ? "…" + textOf(end - shown, end) : textOf(0, end);
  }

  /// Not empty if the next token, a comma, stands between digits.
  std::string decimalCommaAdvice() const {
    const Token& before = tokens_[at_ - 1];
    const Token& after = tokens_[at_ + 1];
    const bool betweenNumbers = before.kind == Token::Kind::number && after.kind == Token::Kind::number;
    if (!betweenNumbers || after.afterSpace || (before.text + after.text).find('.') != std::string::npos)
      return {};
    return "Use a decimal point: write " + quote(before.text + "." + after.text) + ", not " +
           quote(before.text + "," + after.text) + ".";
  }

  [[noreturn]] void failAfterValue() const {
    const Token& token = next();
    const std::string& before = tokens_[at_ - 1].text;
    if (token.kind == Token::Kind::end) fail("A bracket is not closed. Add \")\".");
    if (token.text == ")")
      fail("The last bracket of " + quote(textBefore(at_ + 1)) +
           " was never opened. Remove it, or add \"(\".");
    if (token.text == ",") {
      const std::string advice = decimalCommaAdvice();
      fail(advice.empty() ? "The comma after " + quote(textBefore(at_)) +
                                " is not between a function's arguments. Remove it."
                          : advice);
    }
    if (token.text == "not") fail(R"(Put "and" or "or" before "not".)");
    const bool hasElse = std::ranges::count(tokens_, "else", &Token::text) > 0;
    if (token.text == "then" || token.text == "else" ||
        (token.text == "if" && (hasElse || tokens_[at_ + 1].text != "(")))
      fail(conditionalAdvice());
    if (token.kind == Token::Kind::name && !isBuiltInValue(token.text) &&
        findFunction(token.text) == nullptr && !parameters_.contains(token.text)) {
      if (isAmongWords(token.text, "and or")) fail("Write " + quote(token.text) + " in small letters.");
      failOnName(token.text, tokens_[at_ + 1].text == "(" || token.text == "mod");
    }
    if (token.kind == Token::Kind::number && tokens_[at_ - 1].kind == Token::Kind::number) {
      fail("Two numbers follow each other in " + quote(textBefore(at_ + 1)) +
           ". Join them, or put an operator between them.");
    }
    fail("A \"*\" is missing in " + quote(textBefore(at_ + 1)) + ". Write " +
         quote(before + "*" + token.text) + ".");
  }

  [[noreturn]] void failOnName(const std::string& name, bool isCalled) const {
    Vocabulary known{.parameters = parameters_};
    for (const Function& function : functions) known.functions.emplace_back(function.name);
    for (const char variable : variables_) known.builtInValues.emplace_back(1, variable);
    known.builtInValues.insert(known.builtInValues.end(), {"pi", "e"});
    fail("Unknown name " + quote(name) + ". " + adviceOnName(name, isCalled, known));
  }

  /// Python's "a if condition else b" in our spelling, where that is the whole formula.
  std::string conditionalAdvice() const {
    const std::size_t end = tokens_.size() - 1;
    const auto otherwise =
        static_cast<std::size_t>(std::ranges::find(tokens_, "else", &Token::text) - tokens_.begin());
    const auto before = [&](const char* sign) {
      return std::ranges::count(tokens_.begin(), tokens_.begin() + at_, sign, &Token::text);
    };
    const bool isWhole = before("(") == before(")") && next().text == "if" && end < 20 &&
                         otherwise > at_ + 1 && otherwise + 1 < end &&
                         std::ranges::count(tokens_, "else", &Token::text) == 1;
    if (!isWhole) return "A choice is written if(condition, a, b).";
    return "Write if(" + textOf(at_ + 1, otherwise) + ", " + textOf(0, at_) + ", " +
           textOf(otherwise + 1, end) + ").";
  }

  std::vector<Token> tokens_;
  const ParameterValues& parameters_;
  std::string_view variables_;
  Graph graph_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

}  // namespace

Formula Formula::parse(std::string_view text, const ParameterValues& parameters) {
  return parseFormula(text, parameters, "xyt");
}

Formula parseFormula(std::string_view text, const ParameterValues& parameters, std::string_view variables) {
  if (text.size() > limits::formulaLength) {
    fail("The formula is longer than the limit of " + formatCount(limits::formulaLength) +
         " characters. Shorten it.");
  }
  return Parser(text, parameters, variables).parse();
}

std::string parameterNameFault(std::string_view name) {
  if (isBuiltInValue(name) || name == "π" || isConnective(name) || findFunction(name) != nullptr) {
    return quote(name) + " already has a meaning in formulas. Choose another name.";
  }
  std::string fault = quote(name) + " is not a name. Use letters, digits and \"_\", starting with a letter.";
  try {
    const Token first = tokenize(name).front();
    if (first.kind == Token::Kind::name && first.text == name) fault.clear();
  } catch (const InputError&) {
    return fault;
  }
  return fault;
}

}  // namespace wavebound
