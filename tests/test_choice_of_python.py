"""The set-up on a computer whose usual Python does not suit. The launcher is stood in for."""

import pytest

import set_up

ARM, INTEL = r"C:\Users\A B\Python313-arm64\python.exe", r"C:\Program Files\Python312\python.exe"


def check(monkeypatch, listed):
    """The exit status or message, and the Pythons that ran the whole set-up."""
    ran = []

    def runs(python, _, *flags):
        ran.extend([] if flags else [python])
        return python == INTEL

    monkeypatch.setattr(set_up.sysconfig, "get_platform", lambda: "win-arm64")
    monkeypatch.setattr(set_up.subprocess, "check_output", lambda *_, **__: listed)
    monkeypatch.setattr(set_up, "_runs", runs)
    with pytest.raises(SystemExit) as stop:
        set_up.check_python()
    return stop.value.code, ran


def test_another_python_takes_over(monkeypatch):
    assert check(monkeypatch, f" -V:3.13-arm64 *  {ARM}\n -V:3.12   {INTEL}\n") == (0, [INTEL])


def test_with_no_other_the_installer_is_named(monkeypatch):
    message, ran = check(monkeypatch, f" -V:3.13-arm64 *  {ARM}\n")
    assert "Windows installer (64-bit)" in message
    assert not ran
