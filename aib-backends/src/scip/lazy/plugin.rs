//! The callbacks by which SCIP reaches the [`Handler`]. SCIP alone calls them, with its live
//! object and with the plugin that [`include`] made.

use std::ffi::{c_int, c_uint};
use std::ptr::{self, null_mut};

use aib_model::{Error, Result};
use russcip::ffi::*;

use super::Handler;
use super::judge::Verdict;
use super::pool::Pool;
use crate::scip::NAME;
use crate::scip::instance::{Instance, check};
use crate::scip::problem::values;

/// Below the priorities of SCIP's own constraints, so that only points that meet them come here.
const LAST: c_int = -9_000_000;

/// # Safety
/// `handler` must stay where it is until `instance` is dropped.
pub(super) unsafe fn include(instance: &Instance, handler: &Handler) -> Result<()> {
    let (scip, name, mut plugin) = (instance.raw(), c"aib_lazy".as_ptr(), null_mut());
    // SAFETY: by the caller's promise. The handler needs no constraint in order to be called.
    unsafe {
        check(SCIPincludeConshdlrBasic(
            scip,
            &mut plugin,
            name,
            name,
            LAST,
            LAST,
            -1,
            0,
            Some(enforce_lp),
            Some(enforce_pseudo),
            Some(check_solution),
            Some(lock),
            ptr::from_ref(handler).cast_mut().cast(),
        ))?;
        check(SCIPsetConshdlrSepa(scip, plugin, Some(separate), None, 1, 0, 0))
    }
}

/// One call from SCIP. Its pointers are live for as long as it is.
struct Call<'a> {
    scip: *mut SCIP,
    plugin: *mut SCIP_CONSHDLR,
    handler: &'a Handler<'a>,
}

impl Call<'_> {
    /// # Safety
    /// The pointers must be those that SCIP passed to the running callback.
    unsafe fn new(scip: *mut SCIP, plugin: *mut SCIP_CONSHDLR) -> Self {
        // SAFETY: the plugin's data is the handler, which outlives SCIP.
        Self { scip, plugin, handler: unsafe { &*SCIPconshdlrGetData(plugin).cast() } }
    }

    /// Runs `work` on the values of `solution`, or of the current node if that is null.
    fn judge(
        &self,
        solution: *mut SCIP_SOL,
        work: impl FnOnce(&mut super::Judge, &[f64]) -> Result<SCIP_RESULT>,
    ) -> Option<SCIP_RESULT> {
        // SAFETY: SCIP is calling, and the solution and the variables are its own.
        unsafe {
            let values = values(self.scip, solution, &self.handler.vars.borrow());
            self.handler.guard(self.scip, |judge| work(judge, &values))
        }
    }

    fn accepts(&self, solution: *mut SCIP_SOL) -> Option<SCIP_RESULT> {
        self.judge(solution, |judge, values| {
            let feasible = judge.accepts(values)?;
            Ok(if feasible { SCIP_Result_SCIP_FEASIBLE } else { SCIP_Result_SCIP_INFEASIBLE })
        })
    }

    /// Adds cuts to the LP, as rows that hold everywhere and may age out of it.
    fn add(&self, pool: &Pool, cuts: &[usize], force: bool) -> Result<SCIP_RESULT> {
        let (scip, name, vars) = (self.scip, c"cut".as_ptr(), self.handler.vars.borrow());
        let mut result = SCIP_Result_SCIP_DIDNOTFIND;
        for cut in cuts.iter().map(|&cut| pool.cut(cut)) {
            let (mut row, mut infeasible) = (null_mut(), 0);
            // SAFETY: SCIP is solving, and holds the row after our reference is released. It
            // replaces original variables by their transformed ones.
            unsafe {
                let (lower, upper) = (cut.lower, SCIPinfinity(scip));
                let create = SCIPcreateEmptyRowConshdlr;
                check(create(scip, &mut row, self.plugin, name, lower, upper, 0, 0, 1))?;
                check(SCIPcacheRowExtensions(scip, row))?;
                for &(coef, var) in &cut.terms {
                    check(SCIPaddVarToRow(scip, row, vars[var.index()], coef))?;
                }
                check(SCIPflushRowExtensions(scip, row))?;
                if force || SCIPisCutEfficacious(scip, null_mut(), row) != 0 {
                    check(SCIPaddRow(scip, row, force.into(), &mut infeasible))?;
                    result = SCIP_Result_SCIP_SEPARATED;
                }
                check(SCIPreleaseRow(scip, &mut row))?;
            }
            if infeasible != 0 {
                return Ok(SCIP_Result_SCIP_CUTOFF);
            }
        }
        Ok(result)
    }
}

unsafe extern "C" fn enforce_lp(
    scip: *mut SCIP,
    plugin: *mut SCIP_CONSHDLR,
    _: *mut *mut SCIP_CONS,
    _: c_int,
    _: c_int,
    rejected: c_uint,
    result: *mut SCIP_RESULT,
) -> SCIP_RETCODE {
    // SAFETY: SCIP is calling, at a node, with a place for the result.
    unsafe {
        let (call, node) = (Call::new(scip, plugin), SCIPgetNTotalNodes(scip));
        let verdict = call.judge(null_mut(), |judge, values| {
            if rejected != 0 {
                return Ok(SCIP_Result_SCIP_INFEASIBLE);
            }
            match judge.enforce(node, values)? {
                Verdict::Accept => Ok(SCIP_Result_SCIP_FEASIBLE),
                Verdict::Cut(cuts) => call.add(&judge.pool, &cuts, true),
                Verdict::Branch if SCIPgetNPseudoBranchCands(scip) > 0 => {
                    Ok(SCIP_Result_SCIP_INFEASIBLE)
                }
                Verdict::Branch => {
                    Err(Error::solver(NAME, "its LP ignores a cut; the model may be badly scaled"))
                }
            }
        });
        *result = verdict.unwrap_or(SCIP_Result_SCIP_CUTOFF);
    }
    SCIP_Retcode_SCIP_OKAY
}

/// For a node without an LP solution. After a rejection SCIP branches, or else solves the LP.
unsafe extern "C" fn enforce_pseudo(
    scip: *mut SCIP,
    plugin: *mut SCIP_CONSHDLR,
    _: *mut *mut SCIP_CONS,
    _: c_int,
    _: c_int,
    rejected: c_uint,
    below_bound: c_uint,
    result: *mut SCIP_RESULT,
) -> SCIP_RETCODE {
    // SAFETY: SCIP is calling, with a place for the result.
    unsafe {
        *result = if rejected != 0 || below_bound != 0 {
            SCIP_Result_SCIP_INFEASIBLE
        } else {
            Call::new(scip, plugin).accepts(null_mut()).unwrap_or(SCIP_Result_SCIP_CUTOFF)
        };
    }
    SCIP_Retcode_SCIP_OKAY
}

unsafe extern "C" fn check_solution(
    scip: *mut SCIP,
    plugin: *mut SCIP_CONSHDLR,
    _: *mut *mut SCIP_CONS,
    _: c_int,
    solution: *mut SCIP_SOL,
    _: c_uint,
    _: c_uint,
    _: c_uint,
    _: c_uint,
    result: *mut SCIP_RESULT,
) -> SCIP_RETCODE {
    // SAFETY: SCIP is calling, with its solution and a place for the result.
    unsafe {
        // SCIP checks its incumbent again for the log.
        let begun = SCIPgetStage(scip) >= SCIP_Stage_SCIP_STAGE_SOLVING;
        *result = if begun && !solution.is_null() && solution == SCIPgetBestSol(scip) {
            SCIP_Result_SCIP_FEASIBLE
        } else {
            Call::new(scip, plugin).accepts(solution).unwrap_or(SCIP_Result_SCIP_INFEASIBLE)
        };
    }
    SCIP_Retcode_SCIP_OKAY
}

unsafe extern "C" fn separate(
    scip: *mut SCIP,
    plugin: *mut SCIP_CONSHDLR,
    _: *mut *mut SCIP_CONS,
    _: c_int,
    _: c_int,
    result: *mut SCIP_RESULT,
) -> SCIP_RETCODE {
    // SAFETY: SCIP is calling, with a place for the result.
    unsafe {
        let call = Call::new(scip, plugin);
        let found = call.judge(null_mut(), |judge, values| {
            let cuts = judge.separate(values)?;
            call.add(&judge.pool, &cuts, false)
        });
        *result = found.unwrap_or(SCIP_Result_SCIP_DIDNOTRUN);
    }
    SCIP_Retcode_SCIP_OKAY
}

/// Tells SCIP that moving any variable either way may violate a cut.
unsafe extern "C" fn lock(
    scip: *mut SCIP,
    plugin: *mut SCIP_CONSHDLR,
    _: *mut SCIP_CONS,
    kind: SCIP_LOCKTYPE,
    positive: c_int,
    negative: c_int,
) -> SCIP_RETCODE {
    let locks = positive + negative;
    // SAFETY: SCIP is calling, and passes a lock on an original variable to its transformed one.
    unsafe {
        let call = Call::new(scip, plugin);
        let vars = call.handler.vars.borrow();
        let mut codes = vars.iter().map(|&var| SCIPaddVarLocksType(scip, var, kind, locks, locks));
        codes.find(|&code| code != SCIP_Retcode_SCIP_OKAY).unwrap_or(SCIP_Retcode_SCIP_OKAY)
    }
}
