// A libFuzzer target. The first bytes of an input choose a grammar and the rest is the text. Beyond surviving
// the sanitizers, the tokeniser must give the same result however the text is cut into blocks and pieces, and
// the graph must be the one that a std::set makes of the edges.
#include "lazymc/io/tokeniser.hpp"

#include <cstdlib>
#include <set>
#include <string>

#include "lazymc/graph/builder.hpp"
#include "lazymc/io/numbering.hpp"

namespace {

using namespace lazymc;
using namespace lazymc::io;

constexpr std::size_t option_bytes = 8;

void require(bool condition) {
  if (!condition) std::abort();
}

// The digits 0 to 9 choose their own value, which keeps the seeds readable.
Grammar choose_grammar(std::string_view options) {
  const auto choice = [&](std::size_t at, unsigned count) {
    return static_cast<unsigned char>(options[at] - '0') % count;
  };
  Grammar grammar;
  grammar.layout = static_cast<Layout>(choice(0, 8));
  grammar.delimiter = " ,\t;"[choice(1, 4)];
  grammar.comments = grammar.layout == Layout::dimacs ? "c" : "#%";
  grammar.size = choice(2, 256);
  grammar.values = static_cast<int>(choice(3, 4)) - 1;
  grammar.leading = grammar.source = choice(4, 3);
  grammar.target = (grammar.source + 1) % 3;
  grammar.weight = static_cast<int>(grammar.leading) - 1;
  grammar.triangular = grammar.colon = grammar.spaced_comments = choice(5, 2) == 1;
  grammar.width = grammar.size;
  grammar.relations = grammar.values < 0;
  // The digits 2 to 7 in place of 0 and 1 add a score, then a threshold, and then a dict that holds the
  // score.
  const unsigned scoring = choice(5, 8) / 2;
  if (scoring > 0) grammar.score = static_cast<int>((grammar.source + 2) % 3);
  if (scoring > 1) grammar.threshold = grammar.triangular ? "-1.25" : "0.5";
  if (scoring > 2) grammar.score_key = "'w': ";
  grammar.source_title = "s";
  grammar.target_title = "t";
  if (choice(6, 256) > 0) grammar.max_records = choice(6, 256);
  if (grammar.layout == Layout::cells)
    grammar.max_records =
        grammar.triangular ? grammar.size * (grammar.size + 1) / 2 : grammar.size * grammar.size;
  return grammar;
}

// Everything that the caller can see of a reading in blocks of about `block_bytes`.
std::string read(Tokeniser& tokeniser, std::string_view text, std::size_t block_bytes) {
  std::uint64_t line = 1;
  for (std::size_t wanted = block_bytes; !text.empty();) {
    const std::string_view block = text.substr(0, text.find('\n', std::min(wanted, text.size() - 1)) + 1);
    const std::vector<char> exact(block.begin(), block.end());  // so that any overrun is seen
    const auto consumed = tokeniser.feed({exact.data(), exact.size()}, line, block.size() == text.size());
    if (!consumed) return "error " + std::to_string(consumed.error().line) + consumed.error().cause;
    text.remove_prefix(consumed->bytes);
    line += consumed->lines;
    wanted = consumed->bytes == 0 ? 2 * block.size() : block_bytes;
  }
  const Tally& tally = tokeniser.tally;
  std::vector<std::uint64_t> facts = {line, tally.records, tally.lone};
  for (const auto kind : Tally::sightings())
    facts.insert(facts.end(), {(tally.*kind).count, (tally.*kind).line});
  for (const std::span<Edge> slice : tokeniser.edges.slices())
    for (const Edge edge : slice) facts.insert(facts.end(), {edge.tail, edge.head});
  std::string seen = "read " + tokeniser.names.joined() + tally.first_word;
  for (const Remark& remark : tokeniser.remarks) {
    facts.insert(facts.end(), {remark.line, remark.vertex});
    seen += remark.text;
  }
  return seen.append(reinterpret_cast<const char*>(facts.data()), facts.size() * sizeof facts[0]);
}

void check_graph(Tokeniser& tokeniser, const Grammar& grammar) {
  Vertex size = grammar.size;
  if (grammar.layout >= Layout::columns) {
    // Large numbers cost time in the numbering's bitmap, and reach no other code.
    tokeniser.edges.rename({}, [](Vertex code) { return code < first_name_code ? code % 5000 : code; });
    size = static_cast<Vertex>(number_vertices(tokeniser.edges).size()) + tokeniser.names.size();
  }
  std::set<std::pair<Vertex, Vertex>> arcs;
  for (const std::span<Edge> slice : tokeniser.edges.slices())
    for (const auto [tail, head] : slice)
      if (tail != head) arcs.insert({{tail, head}, {head, tail}});
  const Csr csr = build_graph(std::move(tokeniser.edges), size).csr;
  require(csr.neighbours.size() == arcs.size());
  auto arc = arcs.begin();
  for (Vertex vertex = 0; vertex < size; ++vertex)
    for (const Vertex neighbour : csr.view().neighbours(vertex))
      require(*arc++ == std::pair(vertex, neighbour));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size < option_bytes) return 0;
  const std::string input = std::string(reinterpret_cast<const char*>(data), size) + '\n';
  const std::string_view text = std::string_view(input).substr(option_bytes);
  const Grammar grammar = choose_grammar(input);
  Tokeniser whole;
  Tokeniser cut(data[7] % 16);
  whole.begin(grammar);
  cut.begin(grammar);
  const std::string seen = read(whole, text, text.size());
  require(seen == read(cut, text, data[7]));
  if (seen.starts_with("read")) check_graph(whole, grammar);
  return 0;
}
