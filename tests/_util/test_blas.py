"""The number of threads that linear algebra may use."""

from threadpoolctl import threadpool_info

from fretlife._util.blas import one_thread, threads_for


def blas_threads():
    return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}


def test_only_a_large_matrix_gets_threads_and_the_limit_is_undone(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    with threads_for(4000):
        assert blas_threads() == {2}
        with one_thread(), threads_for(400):
            assert blas_threads() == {1}
        assert blas_threads() == {2}
