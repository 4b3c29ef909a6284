import inspect


def plant(monkeypatch, module, function, right, wrong, user=None):
    """Replace a piece of the function's source, for the module that uses it."""
    source, scope = inspect.getsource(getattr(module, function)), dict(vars(module))
    assert right in source
    exec(source.replace(right, wrong), scope)
    monkeypatch.setattr(user or module, function, scope[function])
