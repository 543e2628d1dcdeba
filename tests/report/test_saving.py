import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from prodplan.report.saving import OutputError, TargetError, result_path, save


def writers(text):
    return {suffix: lambda draft: draft.write_text(text, encoding="utf-8") for suffix in (".xlsx", ".html")}


def contents(folder):
    return {path.name: path.read_text(encoding="utf-8") for path in folder.iterdir()}


def test_files_replace_earlier_ones_in_a_folder_made_for_them(tmp_path):
    target = tmp_path / "new" / "plan.v2.xlsx"
    save(target, writers("old"))
    assert save(target, writers("new")) == [target, target.with_name("plan.v2.html")]
    assert contents(target.parent) == {"plan.v2.xlsx": "new", "plan.v2.html": "new"}


@pytest.mark.parametrize(
    ("failure", "raised", "message"),
    [
        (
            OSError(errno.ENOSPC, "No space left on device"),
            OutputError,
            "plan.html: no space left on device.",
        ),
        (PermissionError(errno.EACCES, "Permission denied"), OutputError, "plan.html: permission denied."),
        (KeyboardInterrupt("stop"), KeyboardInterrupt, "stop"),
    ],
)
def test_a_failure_halfway_leaves_the_earlier_files_and_nothing_else(tmp_path, failure, raised, message):
    def fail(draft):
        draft.write_text("half", encoding="utf-8")
        raise failure

    save(tmp_path / "plan.xlsx", writers("old"))
    with pytest.raises(raised, match=message):
        save(tmp_path / "plan.xlsx", writers("new") | {".html": fail})
    assert contents(tmp_path) == {"plan.xlsx": "old", "plan.html": "old"}


@pytest.mark.parametrize(("blocked", "other"), [("plan.html", "plan.xlsx"), ("plan.xlsx", "plan.html")])
@pytest.mark.parametrize("was_saved_before", [True, False])
def test_if_one_file_cannot_be_replaced_the_other_is_not(tmp_path, blocked, other, was_saved_before):
    (tmp_path / blocked).mkdir()
    if was_saved_before:
        (tmp_path / other).write_text("old", encoding="utf-8")
    with pytest.raises(OutputError, match=f"{blocked}: a folder has that name"):
        save(tmp_path / "plan.xlsx", writers("new"))
    (tmp_path / blocked).rmdir()
    assert contents(tmp_path) == ({other: "old"} if was_saved_before else {})


def test_the_drafts_of_a_killed_run_are_cleared_and_those_of_a_running_one_kept(tmp_path):
    killed = """
import os, pathlib, sys
from prodplan.report.saving import save
save(pathlib.Path(sys.argv[1]), {".xlsx": lambda draft: (draft.touch(), os._exit(0))})
"""
    subprocess.run([sys.executable, "-c", killed, tmp_path / "plan.xlsx"], check=True)
    assert len(contents(tmp_path)) == 1
    running = tmp_path / f".prodplan-{os.getpid()}-0123abcd.tmp"
    running.touch()
    save(tmp_path / "plan.xlsx", writers("new"))
    assert set(contents(tmp_path)) == {"plan.xlsx", "plan.html", running.name}


@pytest.mark.parametrize("lock", ["~$plan.xlsx", ".~lock.plan.xlsx#"])
def test_a_workbook_with_a_lock_file_is_left_and_a_free_name_taken(tmp_path, lock):
    save(tmp_path / "plan.xlsx", writers("old"))
    (tmp_path / lock).touch()
    (tmp_path / "plan-2.html").touch()
    saved = save(tmp_path / "plan.xlsx", writers("new"))
    assert [path.name for path in saved] == ["plan-3.xlsx", "plan-3.html"]
    assert contents(tmp_path)["plan.xlsx"] == "old"


def test_a_workbook_that_windows_will_not_replace_gets_a_free_name(tmp_path, monkeypatch):
    target, replace = tmp_path / "plan.xlsx", Path.replace
    save(target, writers("old"))

    def refuse_target(draft, destination):
        if destination == target:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(draft, destination)

    monkeypatch.setattr(Path, "replace", refuse_target)
    assert [path.name for path in save(target, writers("new"))] == ["plan-2.xlsx", "plan-2.html"]


def test_a_file_in_place_of_the_folder_is_named_as_the_cause(tmp_path):
    (tmp_path / "reports").touch()
    with pytest.raises(OutputError, match="a file stands where its folder should be"):
        save(tmp_path / "reports" / "plan.xlsx", writers("new"))


def test_results_are_named_after_the_workbook_or_the_folder(tmp_path, monkeypatch):
    (tmp_path / "csv.2027").mkdir()
    monkeypatch.chdir(tmp_path / "csv.2027")
    assert result_path(Path("../shop.v2.xlsm"), None, "plan") == Path("reports/shop.v2-plan.xlsx")
    assert result_path(Path(), None, "whatif") == Path("reports/csv.2027-whatif.xlsx")


@pytest.mark.parametrize("asked", ["plant.xlsx", "yet-to-be-made/../plant.xlsx", "linked.xlsx"])
def test_the_input_is_refused_as_the_output_by_any_name(tmp_path, asked):
    source = tmp_path / "plant.xlsx"
    source.touch()
    (tmp_path / "linked.xlsx").hardlink_to(source)
    with pytest.raises(TargetError, match="is the input"):
        result_path(source, tmp_path / asked, "plan")
