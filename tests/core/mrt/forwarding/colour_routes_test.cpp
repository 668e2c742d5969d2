// SPDX-License-Identifier: GPL-2.0-or-later
// Which addresses get a route, from which island, and what zebra is told.
#include "mrt/forwarding/colour_routes.hpp"

#include <gtest/gtest.h>

#include <deque>
#include <map>

#include "core/mrt/island/lsp_content.hpp"
#include "mrt/forwarding/own_addresses.hpp"
#include "own_links.hpp"

namespace detour::mrt::test {
namespace {

using Claims = std::multimap<std::uint64_t, wire::ColourAddress>;
using Routers = std::vector<NodeId>;

wire::IpAddress ip(const char* text) { return parse_address(text).value(); }

wire::ColourAddress red(const char* text = "192.0.2.1") {
  return {0, kIpForwardingProfile, Colour::kRed, ip(text)};
}
wire::ColourAddress blue(const char* text = "192.0.2.2") {
  return {0, kIpForwardingProfile, Colour::kBlue, ip(text)};
}

topology::AdvertisedPrefix ordinary(std::uint64_t origin, std::uint8_t length = 32) {
  return {{false, red().address.octets, length}, 10, router(origin)};
}

// Router 1 is in a triangle. Router 4 is beyond it and has no MRT; 5 and 6 are cut off.
Network triangle() {
  return {.links = {{router(1), router(2)},
                    {router(2), router(3)},
                    {router(3), router(1)},
                    {router(3), router(4)},
                    {router(5), router(6)}},
          .outside = {router(4)}};
}

class ColourRoutes : public testing::Test {
 protected:
  void add_island(const Claims& claims, const Network& network = triangle(),
                  std::uint16_t ipv6_topology = 0) {
    AdvertisementsReader reader({});
    for (std::uint64_t number = 1; number <= 6; ++number) {
      LspContent lsp = LspContent().m_bit().profile({0, kIpForwardingProfile});
      for (auto [claim, limit] = claims.equal_range(number); claim != limit; ++claim) {
        lsp.address(claim->second);
      }
      reader.add_fragment(router(number), 0, lsp.view());
    }
    paths_.emplace_back().update(inputs_of(network, router(1)), {});
    islands_.push_back({&paths_.back(), &advertisements_.emplace_back(std::move(reader).finish()),
                        router(1), 0, ipv6_topology});
  }

  // Uses up the islands.
  std::vector<ColourRoute> decide(const std::vector<topology::AdvertisedPrefix>& prefixes = {}) {
    return decide_routes(std::exchange(islands_, {}), prefixes);
  }

  ColourRoute route_for(const Claims& claims,
                        const std::vector<topology::AdvertisedPrefix>& prefixes = {}) {
    add_island(claims);
    const std::vector<ColourRoute> routes = decide(prefixes);
    EXPECT_EQ(routes.size(), 1U);
    EXPECT_EQ(routes.at(0).gateways.empty(), routes.at(0).state != RouteState::kInstalled);
    return routes.at(0);
  }

 private:
  std::deque<ColourPaths> paths_;
  std::deque<Advertisements> advertisements_;
  std::vector<ForwardingIsland> islands_;
};

TEST_F(ColourRoutes, TheColoursLeaveByDifferentNeighbors) {
  add_island({{2, red()}, {2, blue()}});
  std::set<wire::IpAddress> gateways;
  for (const ColourRoute& route : decide()) {
    ASSERT_EQ(route.gateways.size(), 1U);
    gateways.insert(route.gateways[0].address);
  }
  EXPECT_EQ(gateways, (std::set{ip("10.0.0.2"), ip("10.0.0.3")}));
}

TEST_F(ColourRoutes, SaysWhyThereIsNoRoute) {
  EXPECT_EQ(route_for({{1, red()}}).state, RouteState::kLocal);
  EXPECT_EQ(route_for({{4, red()}}).state, RouteState::kOutsideIsland);
  EXPECT_EQ(route_for({{2, red("2001:db8::1")}}).state, RouteState::kNoNextHop);
}

TEST_F(ColourRoutes, ASecondClaimFromAnywhereIsAConflict) {
  for (const std::uint64_t rival : {1, 3, 4}) {
    const ColourRoute route = route_for({{2, red()}, {rival, blue("192.0.2.1")}});
    EXPECT_EQ(route.state, RouteState::kClaimedTwice);
    ASSERT_EQ(route.rivals.size(), 1U);
    EXPECT_EQ((std::set{route.router, route.rivals[0]}), (std::set{router(2), router(rival)}));
  }
  add_island({{2, red()}});
  add_island({{3, red()}});
  EXPECT_EQ(decide().at(0).state, RouteState::kClaimedTwice);
}

TEST_F(ColourRoutes, OnlyTheHostPrefixIsAConflict) {
  const ColourRoute route = route_for({{2, red()}}, {ordinary(4), ordinary(2), ordinary(4)});
  EXPECT_EQ(route.state, RouteState::kOrdinaryPrefix);
  EXPECT_EQ(route.rivals, (Routers{router(2), router(4)}));
  EXPECT_EQ(route_for({{2, red()}}, {ordinary(4, 31)}).state, RouteState::kInstalled);
}

TEST_F(ColourRoutes, ARouterThatIsCutOffContestsNothing) {
  EXPECT_EQ(route_for({{2, red()}, {5, red()}}, {ordinary(6)}).state, RouteState::kInstalled);
  EXPECT_EQ(route_for({{5, red()}}, {ordinary(2)}).state, RouteState::kOutsideIsland);
}

TEST_F(ColourRoutes, TheFirstIslandThatHoldsTheRouterIsUsed) {
  Network smaller = triangle();
  smaller.outside.insert(router(3));
  add_island({{2, red()}, {3, blue()}}, smaller);
  add_island({{2, red()}, {3, blue()}});
  const std::vector<ColourRoute> routes = decide();
  ASSERT_EQ(routes.size(), 2U);
  EXPECT_EQ(routes[0].island, 0U);
  EXPECT_EQ(routes[1].island, 1U);
  EXPECT_EQ(routes[1].state, RouteState::kInstalled);
}

TEST_F(ColourRoutes, AnAddressForAnotherProfileOrTopologyIsNoClaim) {
  add_island({{2, {0, kDefaultProfile, Colour::kRed, ip("192.0.2.1")}}, {3, red("2001:db8::1")}},
             triangle(), 2);
  EXPECT_TRUE(decide().empty());
}

TEST_F(ColourRoutes, OnlyChangesGoToZebra) {
  add_island({{1, red("192.0.2.9")}, {2, red()}, {2, blue()}, {3, red("192.0.2.3")}});
  const std::vector<ColourRoute> before = decide();
  EXPECT_EQ(changes_between({}, before).size(), 3U);
  EXPECT_TRUE(changes_between(before, before).empty());

  add_island({{2, red()}, {2, blue()}, {3, red("192.0.2.4")}});
  const std::vector<ColourRoute> after = decide({ordinary(4)});
  std::map<wire::IpAddress, std::size_t> sent;
  for (const RouteChange& change : changes_between(before, after)) {
    sent[change.address] = change.gateways.size();
  }
  EXPECT_EQ(sent,
            (decltype(sent){{ip("192.0.2.1"), 0}, {ip("192.0.2.3"), 0}, {ip("192.0.2.4"), 1}}));
}

TEST(OwnAddresses, RefusesUnroutableAndEqualOnes) {
  using Own = std::vector<OwnAddress>;
  const OwnAddress good{Colour::kRed, ip("192.0.2.1")};
  for (const char* bad : {"192.0.2.1", "0.0.0.0", "127.0.0.1", "169.254.1.1", "239.1.1.1",
                          "255.255.255.255", "::", "::1", "fe80::1", "ff0e::1"}) {
    EXPECT_NE(find_refusal(Own{good, {Colour::kBlue, ip(bad)}}).value_or("").find(bad),
              std::string::npos);
  }
  // Its first four octets are the red address.
  EXPECT_FALSE(find_refusal(Own{good, {Colour::kBlue, ip("c000:201::")}}));
  EXPECT_FALSE(parse_address("192.0.2"));
}

}  // namespace
}  // namespace detour::mrt::test
