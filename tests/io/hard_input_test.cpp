// Input beyond the limits, and text formats as people type them.
#include "core/limits.hpp"
#include "io/formats.hpp"
#include "io/text/nesting.hpp"
#include "io/text/text_file.hpp"
#include "support/messages.hpp"

namespace tiernet {
namespace {

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  all.reserve(text.size() * times);
  while (times-- > 0) all += text;
  return all;
}

testing::AssertionResult is_unreadable(const std::string& text, const std::string& part) {
  return refuses([&] { parse_problem(text); }, part);
}

std::string sample(const char* name) {
  return read_text_file(std::filesystem::path(TIERNET_SAMPLES_DIR) / name);
}

std::string with(std::string text, const std::string& old, const std::string& changed) {
  return text.replace(text.find(old), old.size(), changed);
}

std::string as_json(const std::string& text, const ReadOptions& options = {}) {
  return std::visit([](const auto& problem) { return to_json(problem); }, parse_problem(text, options));
}

TEST(Limits, AHeaderCannotClaimBillions) {
  EXPECT_TRUE(is_unreadable("SECTION Graph\nNodes 4000000000\n",
                            "line 2: the number of nodes is 4000000000, but the limit is 10000000"));
  EXPECT_TRUE(
      is_unreadable("SECTION Graph\nNodes 9000000\n", "far more than a file of 28 bytes can describe"));
  EXPECT_TRUE(is_unreadable("SECTION Graph\n" + repeated("Edges 1000000\n", 3000), "but the limit is"));
  EXPECT_TRUE(is_unreadable("5 3000000000\n1 2 3\n", "3000000000, but the limit is 20000000"));
  EXPECT_TRUE(is_unreadable("NAME: x\nDIMENSION: 4000000000\n",
                            "line 2: DIMENSION is 4000000000, but the limit is 3000"));
}

TEST(Limits, NestingIsRefusedBeforeItIsParsed) {
  const std::string message = "nested 65 levels deep, but the limit is 64";
  const std::string deep_list = repeated("[", 100) + repeated("]", 100);
  EXPECT_TRUE(is_unreadable(
      with(sample("problem-json/ring.json"), "\"Four stops\"", "\"\", \"comment\": " + deep_list), message));
  EXPECT_TRUE(is_unreadable("<graphml>" + repeated("<a b='/>'>", 100), message));
  EXPECT_TRUE(is_unreadable("graph [" + repeated(" a [", 100), message));
  EXPECT_TRUE(refuses([] { require_shallow_toml(repeated("a.", 100) + "a = 1"); }, message));
  EXPECT_TRUE(refuses([&] { require_shallow_toml("a = " + deep_list); }, message));
  EXPECT_NO_THROW(require_shallow_json(R"({"a": "\")" + deep_list + "\"}"));
  EXPECT_NO_THROW(
      require_shallow_xml("<a><!--" + repeated("<b>", 100) + "-->" + repeated("<c/><d></d>", 100) + "</a>"));
  EXPECT_NO_THROW(require_shallow_toml("# " + deep_list + "\na = '" + repeated(".", 100) + "'\n" +
                                       repeated("b = 1.5\n", 100)));
}

TEST(Limits, LongListsAreCountedBeforeTheyAreStored) {
  EXPECT_TRUE(
      is_unreadable(R"({"nodes": [)" + std::string(kMostNodes, ','), "longer than the limit of 10000000"));
  EXPECT_TRUE(is_unreadable("x,y\n" + repeated("1,2\n", 3001), "line 3002: the limit is 3000 rows"));
  EXPECT_TRUE(is_unreadable("from,to\n" + repeated("a,", 20'000), "the limit is 16384 columns"));
}

TEST(Limits, AnAmountThatIsTooLargeIsNamed) {
  const std::string tree = sample("problem-json/tree.json");
  EXPECT_TRUE(is_unreadable(with(tree, "[300, 40]", "[1e300, 40]"),
                            "edges[3]: cost is 1e+300, beyond the limit of 9e+15"));
  EXPECT_TRUE(is_unreadable(with(tree, "[300, 40]", "[8e15, 8e15]"), "the costs add up to 1.6e+16"));
  EXPECT_NO_THROW(parse_problem(with(tree, "[null, 40]", "[1e30, 40]")));
}

TEST(TypedText, MayHaveATitle) {
  for (const char* name : {"stp/steiner.stp", "tsplib/tour.tsp", "sndlib/network.txt", "gml/network.gml"})
    EXPECT_EQ(as_json("Survey of 2024, north\n\n" + sample(name)), as_json(sample(name))) << name;
  EXPECT_TRUE(is_unreadable("Survey\n\n" + with(sample("stp/steiner.stp"), "E 1 2 4", "E 1 9 4"),
                            "line 10: there is no node 9"));
}

TEST(TypedText, MayHaveADecimalCommaThatHasOneReading) {
  const std::string stp = sample("stp/steiner.stp"), gml = sample("gml/network.gml");
  EXPECT_EQ(as_json(with(stp, "1250.5", "1250,5")), as_json(stp));
  EXPECT_EQ(as_json(with(gml, "25.5", "25,5"), {{"costs", "length"}}), as_json(gml, {{"costs", "length"}}));
  EXPECT_TRUE(is_unreadable(with(stp, "2000", "2,000"), "decimals or thousands"));
}

TEST(TypedText, MayBeInAnyLetterCase) {
  const std::string tree = sample("problem-json/tree.json");
  EXPECT_EQ(
      as_json(with(with(with(tree, R"("problem": "tree")", R"("Problem": "TREE")"), "\"prize\"", "\"Prize\""),
                   R"("level": "drop")", R"("level": "Drop")")),
      as_json(tree));
  EXPECT_TRUE(is_unreadable(with(tree, R"("load": 2.5)", R"("load": 2.5, "LOAD": 3)"), "given twice"));
}

TEST(TypedText, GetsASuggestionForASlip) {
  EXPECT_TRUE(is_unreadable(with(sample("problem-json/ring.json"), "\"problem\"", "\"probelm\""),
                            R"(did you mean "problem"?)"));
  EXPECT_TRUE(
      is_unreadable(with(sample("gml/network.gml"), "length", "lenght"), R"(did you mean "length"?)"));
  EXPECT_TRUE(is_unreadable(with(sample("stp/steiner.stp"), "Coordinates", "Cordinates"),
                            R"(did you mean "Coordinates"?)"));
  EXPECT_TRUE(is_unreadable(
      with(sample("network-xml/sndlib.xml"), "<setupCost>1700</setupCost>", "<setupCots>1700</setupCots>"),
      R"(did you mean "setupCost"?)"));
}

TEST(Formats, GraphmlKeysHaveDefaults) {
  const std::string text = with(sample("network-xml/network.graphml"), R"(<data key="d1">64</data>)", "");
  EXPECT_TRUE(mentions(as_json(text, {{"costs", "length"}}), R"("to": "Köln", "unit_cost": 40})"));
}

TEST(Formats, XmlCannotSpellWhatIsNoCharacter) {
  const std::string text = sample("network-xml/network.graphml");
  for (const char* reference : {"&#xD800;", "&#x7FFFFFFF;", "&#0;", "&#99999999999999999999;"})
    EXPECT_TRUE(is_unreadable(with(text, "Bonn", reference), "names no character")) << reference;
  EXPECT_EQ(as_json(with(text, "Köln", "K&#246;l&#x6e;")), as_json(text));
}

TEST(Formats, GmlSpellsLettersInThreeWays) {
  const std::string text = with(sample("gml/network.gml"), "K&#246;ln", "&ouml;&#xf6;&#128512;&nothing;");
  EXPECT_TRUE(mentions(as_json(text), "öö\xf0\x9f\x98\x80&nothing;"));
}

TEST(Formats, OnlyMinusOneEndsATsplibList) {
  EXPECT_TRUE(is_unreadable(with(sample("tsplib/groups.gtsp"), "2 2 -1", "2 2 -13"), "there is no node -13"));
}

TEST(Formats, AWorkbookAndDamagedUtf8AreNamed) {
  EXPECT_TRUE(refuses([] { decode_text("PK\3\4"); }, "save it as CSV"));
  EXPECT_TRUE(refuses([] { decode_text("\xef\xbb\xbfM\xfchle"); }, "byte 4 is not UTF-8"));
}

}  // namespace
}  // namespace tiernet
