## SPDX-License-Identifier: GPL-2.0-or-later
## The targets. Each feature lists its own files in a fragment, included below.

AUTOMAKE_OPTIONS = -Wno-portability
ARFLAGS = cr
# The generated definitions would clash with those of FRR's config.h.
DEFS = -DDETOUR_VERSION='"$(PACKAGE_VERSION)"'

# What the fragments append to.
core_sources = isisd-plugin/wire/bytes.hpp isisd-plugin/wire/ip_address.hpp
module_sources =
module_c_sources =
loader_sources =
standby_sources =
zebra_module_sources =
zebra_module_c_sources =
vtysh_sources =
yang_models =
core_test_sources =
bench_programs =
check_PROGRAMS = tests/core_tests
EXTRA_PROGRAMS = $(bench_programs)
EXTRA_DIST = COPYING dev .clang-format
CLEANFILES = $(EXTRA_PROGRAMS)

# What the fragments use for programs of their own.
warnings = -Wall -Wextra $(WERROR)
sanitizers = -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
if MODULE_SANITIZERS
optimisation = -O1 -g1 $(sanitizers)
else
optimisation = -O2 -g
endif
AM_CPPFLAGS = -iquote $(srcdir) -I$(srcdir)/isisd-plugin -I$(srcdir)/zebra-plugin -I$(srcdir)/tests
AM_CFLAGS = -std=gnu11 -fms-extensions $(warnings) $(optimisation) -fPIC
AM_CXXFLAGS = -std=gnu++20 $(warnings) $(optimisation) -fPIC -fno-semantic-interposition
check_cflags = -std=gnu11 -fms-extensions $(warnings) -O0 -g1 $(sanitizers) $(CMOCKA_CFLAGS)
check_cxxflags = -std=gnu++20 $(warnings) -g1 $(sanitizers) -D_GLIBCXX_ASSERTIONS
frr_cppflags = $(AM_CPPFLAGS) -DHAVE_CONFIG_H -DDETOUR_YANG_DIR='"$(yangmodelsdir)"' \
	-isystem $(frr_build) -isystem $(frr_build)/lib \
	-isystem $(frr_source) -isystem $(frr_source)/lib -isystem $(frr_source)/include \
	$(FRR_DEPS_CFLAGS)

include isisd-plugin/common/subdir.am
include isisd-plugin/wire/reverse_metric.am
include isisd-plugin/wire/mrt.am
include isisd-plugin/reverse_metric/subdir.am
include isisd-plugin/topology/subdir.am
include isisd-plugin/mrt/island/subdir.am
include isisd-plugin/mrt/trees/subdir.am
include isisd-plugin/mrt/forwarding/subdir.am
include isisd-plugin/fast_reroute/subdir.am
include isisd-plugin/frr/subdir.am
include isisd-plugin/frr/lsdb/subdir.am
include isisd-plugin/frr/reverse_metric/subdir.am
include isisd-plugin/frr/mrt/island/subdir.am
include isisd-plugin/frr/mrt/trees/subdir.am
include isisd-plugin/frr/mrt/forwarding/subdir.am
include isisd-plugin/frr/fast_reroute/subdir.am
include zebra-plugin/subdir.am
include vtysh/subdir.am
include tests/c/subdir.am
include tests/fuzz/subdir.am
include tests/simulation/subdir.am
include tests/bench/subdir.am

# Nearly all of a small file's compile time goes to the headers, so each folder is compiled as one:
# grouped/FOLDER.cpp includes the listed sources below FOLDER. Their private names must not clash.
grouped_sources = $(core_sources) $(standby_sources) $(module_sources) $(zebra_module_sources) \
	$(core_test_sources)
EXTRA_DIST += $(grouped_sources)
core_groups = \
	grouped/isisd-plugin/fast_reroute.cpp \
	grouped/isisd-plugin/mrt.cpp \
	grouped/isisd-plugin/reverse_metric.cpp \
	grouped/isisd-plugin/topology.cpp \
	grouped/isisd-plugin/wire.cpp
standby_groups = grouped/zebra-plugin/standby.cpp
module_groups = \
	grouped/isisd-plugin/frr/fast_reroute.cpp \
	grouped/isisd-plugin/frr/lsdb.cpp \
	grouped/isisd-plugin/frr/mrt/forwarding.cpp \
	grouped/isisd-plugin/frr/mrt/island.cpp \
	grouped/isisd-plugin/frr/mrt/trees.cpp \
	grouped/isisd-plugin/frr/reverse_metric.cpp \
	grouped/isisd-plugin/frr/support.cpp
zebra_module_groups = grouped/zebra-plugin/daemon.cpp
core_test_groups = \
	grouped/tests/core/fast_reroute.cpp \
	grouped/tests/core/mrt/forwarding.cpp \
	grouped/tests/core/mrt/island.cpp \
	grouped/tests/core/mrt/trees.cpp \
	grouped/tests/core/reverse_metric.cpp \
	grouped/tests/core/standby.cpp \
	grouped/tests/core/topology.cpp \
	grouped/tests/core/wire.cpp
groups = $(core_groups) $(standby_groups) $(module_groups) $(zebra_module_groups) $(core_test_groups)
CLEANFILES += $(groups)

$(groups): grouped/%.cpp: Makefile
	@$(MKDIR_P) $(@D)
	@printf '#include "%s"\n' $(sort $(filter $*/%.cpp,$(grouped_sources))) >$@

# The core is compiled without FRR's include path, so it cannot come to depend on FRR.
noinst_LIBRARIES = libcore.a
nodist_libcore_a_SOURCES = $(core_groups) $(standby_groups)

# These are only ever opened with dlopen, so they need nothing of libtool.
frrmodule_PROGRAMS = isisd_detour.so detour_module.so zebra_detour.so detour_standby.so
vtyshmoduledir = $(frrmoduledir)/vtysh
vtyshmodule_PROGRAMS = vtysh_detour.so
dist_yangmodels_DATA = $(yang_models)

isisd_detour_so_SOURCES = $(loader_sources)
isisd_detour_so_CPPFLAGS = $(frr_cppflags)
isisd_detour_so_LDFLAGS = -shared
isisd_detour_so_LDADD = -ldl

detour_module_so_SOURCES = $(module_c_sources) isisd-plugin/frr/module.cpp
nodist_detour_module_so_SOURCES = $(module_groups)
detour_module_so_CPPFLAGS = $(frr_cppflags)
detour_module_so_CFLAGS = $(AM_CFLAGS) -fno-strict-aliasing
detour_module_so_CXXFLAGS = $(AM_CXXFLAGS) -fms-extensions -fno-strict-aliasing
detour_module_so_LDFLAGS = -shared -Wl,--exclude-libs,libcore.a
detour_module_so_LDADD = libcore.a $(FRR_DEPS_LIBS)

zebra_detour_so_SOURCES = $(loader_sources)
zebra_detour_so_CPPFLAGS = $(frr_cppflags) -DDETOUR_FOR_ZEBRA
zebra_detour_so_LDFLAGS = -shared
zebra_detour_so_LDADD = -ldl

detour_standby_so_SOURCES = $(zebra_module_c_sources) \
	isisd-plugin/frr/support/guard.cpp isisd-plugin/frr/support/timer.cpp
nodist_detour_standby_so_SOURCES = $(zebra_module_groups)
detour_standby_so_CPPFLAGS = $(frr_cppflags)
detour_standby_so_CFLAGS = $(detour_module_so_CFLAGS)
detour_standby_so_CXXFLAGS = $(detour_module_so_CXXFLAGS)
detour_standby_so_LDFLAGS = $(detour_module_so_LDFLAGS)
detour_standby_so_LDADD = $(detour_module_so_LDADD)

vtysh_detour_so_SOURCES = $(vtysh_sources)
vtysh_detour_so_CPPFLAGS = $(frr_cppflags)
vtysh_detour_so_LDFLAGS = -shared

check_LIBRARIES = libcore_checked.a
nodist_libcore_checked_a_SOURCES = $(nodist_libcore_a_SOURCES)
libcore_checked_a_CXXFLAGS = $(check_cxxflags) -O1

# Optimising GoogleTest's macros costs far more time than it saves.
nodist_tests_core_tests_SOURCES = $(core_test_groups)
tests_core_tests_CXXFLAGS = $(check_cxxflags) -O0 $(GTEST_CFLAGS) $(FRR_DEPS_CFLAGS)
tests_core_tests_LDADD = libcore_checked.a $(GTEST_LIBS) $(FRR_DEPS_LIBS)

TESTS = $(check_PROGRAMS)

AM_DISTCHECK_CONFIGURE_FLAGS = --with-frr-source=$(frr_source) --with-frr-build=$(frr_build)

# Directories that no target compiles go into the tarball whole.
dist-hook:
	cd $(srcdir) && tar -cf - --exclude=__pycache__ --exclude=.pytest_cache \
		README.md .clang-tidy setup.cfg debian docs frr-patches scripts topotests | \
		tar -xf - --no-same-permissions -C $(abspath $(distdir))

.PHONY: bench-programs
bench-programs: $(bench_programs)

# For ./dev, as in `make print-check_PROGRAMS`.
print-%:
	@echo $($*)
