import pytest

from routes import ROUTES, add_stranger


@pytest.fixture(params=ROUTES)
def route(request, add_backend):
    add_stranger(add_backend)
    return request.param
