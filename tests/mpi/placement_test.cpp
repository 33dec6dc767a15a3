#include "distributed/placement.hpp"

#include <algorithm>
#include <numeric>

#include "support.hpp"

namespace sluice::mpi_test {
namespace {

TEST(MpiPlacement, FindsTheBestOrderOnAHierarchy) {
  const Group world(MPI_COMM_WORLD);
  const int32_t partners[] = {(world.rank + 4) % 8, (world.rank + 2) % 8, world.rank};
  const int64_t volumes[] = {50, 5, 1000};
  const Outcome outcome([&](sluice_result** out) {
    return sluice_mpi_place_ranks(
        world.comm, 3, partners, volumes,
        options_of({{"hierarchy", "2:2:2"}, {"distances", "1:10:100"}}).get(), out);
  });
  const Numbers ranks = world.gather({outcome["rank"]});
  Numbers place_of(8, -1);
  for (int process = 0; process < 8; ++process) place_of.at(ranks[process]) = process;
  for (int rank = 0; rank < 8; ++rank) {
    EXPECT_EQ(place_of[rank] ^ place_of[(rank + 4) % 8], 1);
    EXPECT_EQ(place_of[rank] / 4, place_of[(rank + 2) % 8] / 4);
  }
  EXPECT_EQ(outcome["cost"], 8 * (50 * 1 + 5 * 10));
  EXPECT_EQ(outcome["cost-before"], 8 * 50 * 100 + 4 * 5 * (10 + 100));
}

TEST(MpiPlacement, FillsMachinesOfUnequalSize) {
  const Group world(MPI_COMM_WORLD);
  constexpr int kMachines[] = {7, 3, 7, 3, 7, 3, 7, 7};
  const std::vector<int32_t> ring{world.rank < 3 ? (world.rank + 1) % 3 : 3 + (world.rank - 2) % 5};
  distributed::Communicator comm(world.comm);
  comm.together([&] {
    Context context;
    const distributed::Placement placement = place_ranks(
        comm, ring, {},
        {.machine = kMachines[world.rank], .preset = multilevel::preset_named("eco")}, context);
    EXPECT_EQ(placement.cost, 0);
    for (int process = 0; process < 8; ++process)
      EXPECT_EQ(placement.ranks[process] < 3, kMachines[process] == 3);
    EXPECT_TRUE(std::ranges::is_permutation(placement.ranks, Numbers{0, 1, 2, 3, 4, 5, 6, 7}));
  });
}

TEST(MpiPlacement, KeepsTheOrderOnOneMachineAndRefusesBadPartners) {
  on_all_groups([](const Group& group) {
    const auto place = [&](int32_t partner, const Settings& settings) {
      return Outcome([&](sluice_result** out) {
        return sluice_mpi_place_ranks(group.comm, 1, &partner, nullptr, options_of(settings).get(),
                                      out);
      });
    };
    EXPECT_EQ(place(0, {})["rank"], group.rank);
    place(group.rank + 1, {}).expect(SLUICE_ERROR_INPUT, "is not a rank");
    place(0, {{"hierarchy", "5"}, {"distances", "1"}})
        .expect(SLUICE_ERROR_OPTION, "5 processing elements");
    place(0, {{"passes", "2"}}).expect(SLUICE_ERROR_OPTION, "passes");
  });
}

}  // namespace
}  // namespace sluice::mpi_test
