// Package detect decides possibly and definitely, and with them stable, count and
// range. Begin with the two tables in methods.go, and then read conjunctive.go,
// which is a whole detector on one screen.
//
// A question is asked of a condition in normal form (see package normal). For
// possibly, plan.go splits the condition into cases, each a conjunction, and gives
// each case to the first method in the table that matches it. Definitely does not
// distribute over a disjunction, so its methods are tried in turn on the whole
// condition.
//
// Temporal operators are the work of the solver in temporal.go. It rewrites most as
// plain conditions. The others reach the methods as Opaque nodes, which project has
// labelled before any lattice is searched. reasons.go and paths.go find their evidence.
//
// # Adding a detector
//
// Write one file that declares a possiblyMethod or a definitelyMethod, with the
// name and the reason that users will see, and add one line to its table in
// methods.go, above any slower method that would take the same conditions. A
// method of possibly serves stable, count and range too.
//
// What it is given. A method gets the Detector (the order of events, the factory
// of nodes, and project, which builds the lattice that a condition reads) and an
// account to charge its memory to. A method of possibly gets one task, and a
// method of definitely gets the condition. A long loop calls Tick on a d.poll,
// and returns its error.
//
// How it declines. A method of possibly returns false from match, which looks only
// at the shape of the case. If it cannot tell until it has tried, it sets
// mayDecline and returns errDeclined from find. A method of definitely returns
// errDeclined. The next method in the table then takes over.
//
// What it must return. A method of possibly returns a consistent cut of all
// processes in which the task's whole condition holds, guards included, or nil if
// there is none. A method of definitely returns a run of all events on which the
// condition never holds, or nil if there is none. The result must not depend on
// timing or on the number of cores.
//
// A cut or a run is checked before anyone sees it (verify.go), but nil is taken on
// trust, so a method that is unsure must decline. For the same reason each method
// has rows in methods_test.go, which name it and are held against brute force.
package detect
