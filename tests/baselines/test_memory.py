from types import SimpleNamespace

from shoplab.baselines import memory


def test_windows_counts_on_half_of_its_real_memory(monkeypatch):
    monkeypatch.setattr(memory, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(memory, "_CONTAINER_LIMITS", ())
    monkeypatch.setattr("psutil.virtual_memory", lambda: SimpleNamespace(total=64 * 2**30))
    assert memory.memory_at_hand() == 32 * 2**30
