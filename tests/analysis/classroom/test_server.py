import asyncio
import http.client
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
from websockets.exceptions import ConnectionClosed

from analysis.classroom.serving import LARGEST_MESSAGE, exposure
from benchmarks.classroom import ask, lesson, visit


def wait(coroutine):
    """In a thread of its own, as Playwright may hold this one's event loop."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, coroutine).result()


def test_thirty_students_get_their_own_answers(port):
    assert len(wait(lesson(port, students=30, moves=2, pause=0))) == 60


def test_an_oversized_message_ends_only_its_own_session(port):
    async def oversized():
        async with visit(port) as other, visit(port) as sender:
            with pytest.raises(ConnectionClosed):
                await ask(sender, "reading", {"file": {"size": 1, "content": "A" * LARGEST_MESSAGE}, "options": {}})
            return await ask(other, "diagram", {"diagram": None})

    assert "enter a number" in wait(oversized())


def test_no_body_is_taken_and_the_language_follows_the_browser(port):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    connection.request("GET", "/", headers={"Accept-Language": "zh-CN,zh;q=0.9"})
    assert "生物经济图" in connection.getresponse().read().decode()
    connection.request("POST", "/session/a/upload/b", b"data")
    assert connection.getresponse().status == 405
    connection.close()


def test_listening_widely_is_warned_of():
    assert exposure("127.0.0.1", 8000) is exposure("::1", 8000) is None
    assert "no password" in exposure("0.0.0.0", 8000)


def test_faults_in_starting(netyield, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = netyield("classroom", "--port", taken.getsockname()[1])
    assert (done.code, "is in use" in done.err) == (2, True)
    assert "is no port" in netyield("classroom", "--port", 70000).err
    monkeypatch.setattr("analysis.cli.teaching.find_spec", lambda name: None)
    done = netyield("classroom")
    assert (done.code, done.err.count("\n")) == (2, 1)
    assert 'pip install ".[classroom]"' in done.err
