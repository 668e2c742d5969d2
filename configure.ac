dnl SPDX-License-Identifier: GPL-2.0-or-later
dnl Finds a patched, built FRR and the libraries that the module and its tests use.

AC_PREREQ([2.69])
AC_INIT([detour], [0.2.0], [], [frr-isisd-detour])
AC_CONFIG_SRCDIR([isisd-plugin/wire/bytes.hpp])
AC_CONFIG_AUX_DIR([build-aux])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects nostdinc no-define tar-ustar dist-xz no-dist-gzip -Wall])
AM_SILENT_RULES([yes])

dnl Makefile.am picks the optimisation for each target; flags that the user gives still win.
: "${CFLAGS=}" "${CXXFLAGS=}"
AC_PROG_CC
AC_PROG_CXX
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_SED
PKG_PROG_PKG_CONFIG

AC_ARG_WITH([frr-source],
  [AS_HELP_STRING([--with-frr-source=DIR],
    [FRR's source, with frr-patches/ applied (default: the one that ./dev build made)])],
  [frr_source=$withval frr_build=$withval],
  [frr_source=$srcdir/build/frr/src frr_build=$srcdir/build/frr/obj])
AC_ARG_WITH([frr-build],
  [AS_HELP_STRING([--with-frr-build=DIR], [where that FRR was built (default: in its source)])],
  [frr_build=$withval])

AC_MSG_CHECKING([for FRR's source])
AS_IF([test ! -f "$frr_source/isisd/isisd.h"],
  [AC_MSG_ERROR([no FRR source in $frr_source: give --with-frr-source=DIR, or run ./dev build first])])
frr_source=`cd "$frr_source" && pwd`
AC_MSG_RESULT([$frr_source])
AS_IF([test ! -f "$frr_source/isisd/isis_hooks.h"],
  [AC_MSG_ERROR([the FRR in $frr_source lacks the patches: apply the series for its release from frr-patches/, and build it again])])

AC_MSG_CHECKING([for FRR's build])
AS_IF([test ! -f "$frr_build/config.h" || test ! -f "$frr_build/lib/route_types.h"],
  [AC_MSG_ERROR([FRR has not been built in $frr_build: build it, or give --with-frr-build=DIR])])
frr_build=`cd "$frr_build" && pwd`
AC_MSG_RESULT([$frr_build])
AC_SUBST([frr_source])
AC_SUBST([frr_build])

frr_setting() {
  cat "$frr_build/config.h" "$frr_build/lib/config_paths.h" 2>/dev/null |
    $SED -n "s/^[#]define $[1][[[:space:]]]*\"\(.*\)\"/\1/p"
}

dnl Without --prefix, the files go where that FRR will look for them.
AS_IF([test "$prefix" = NONE],
  [frrmoduledir=`frr_setting MODULE_PATH` yangmodelsdir=`frr_setting YANG_MODELS_PATH`],
  [frrmoduledir='${libdir}/frr/modules' yangmodelsdir='${datarootdir}/yang'])
AC_ARG_WITH([moduledir], [AS_HELP_STRING([--with-moduledir=DIR], [FRR's module directory])],
  [frrmoduledir=$withval])
AC_ARG_WITH([yangmodelsdir], [AS_HELP_STRING([--with-yangmodelsdir=DIR], [FRR's YANG directory])],
  [yangmodelsdir=$withval])
AC_SUBST([frrmoduledir])
AC_SUBST([yangmodelsdir])

PKG_CHECK_MODULES([FRR_DEPS], [json-c libmnl libyang >= 2])
PKG_CHECK_MODULES([GTEST], [gtest_main], [], [missing_for_check="GoogleTest"])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [], [missing_for_check="$missing_for_check CMocka"])
PKG_CHECK_MODULES([BENCHMARK], [benchmark], [], [BENCHMARK_LIBS=-lbenchmark])
AS_IF([test -n "$missing_for_check"], [AC_MSG_WARN([make check needs: $missing_for_check])])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WERROR=-Werror])
AC_SUBST([WERROR])

AC_ARG_ENABLE([module-sanitizers],
  [AS_HELP_STRING([--enable-module-sanitizers],
    [build the module with ASan and UBSan, for an FRR that has them too])])
AM_CONDITIONAL([MODULE_SANITIZERS], [test "$enable_module_sanitizers" = yes])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT

AC_MSG_NOTICE([the module goes in $frrmoduledir, and its models in $yangmodelsdir])
