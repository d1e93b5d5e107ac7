#include "report/bill_of_materials.hpp"

#include <gtest/gtest.h>

#include "report/small_network.hpp"

namespace tiernet {
namespace {

TEST(BillOfMaterials, PaysASharedTrenchOnceAndAddsUpToTheObjective) {
  const SmallNetwork network;
  ASSERT_EQ(check(network.problem, network.design).objective, 674);
  EXPECT_EQ(bill_of_materials_csv(bill_of_materials(network.problem, network.design)),
            "item,level,kind,count,length,cost\n"
            "trench,,,2,150,150\n"
            "link,high,,1,100,10\n"
            "link,low,,2,150,7\n"
            "facility,low,,1,,500\n"
            "construction,,,,,667\n"
            "lost prize,,,1,,7\n"
            "total,,,,,674\n");
}

TEST(BillOfMaterials, TextCannotRunAsAFormula) {
  const SmallNetwork network("=1+\"a\",\nb");
  const std::string csv = bill_of_materials_csv(bill_of_materials(network.problem, network.design));
  EXPECT_NE(csv.find("link,\"'=1+\"\"a\"\",\nb\",,2,"), std::string::npos) << csv;
}

}  // namespace
}  // namespace tiernet
