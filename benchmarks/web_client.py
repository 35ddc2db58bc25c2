"""A visitor with no browser: it speaks Streamlit's websocket protocol, and draws nothing."""

import asyncio
import secrets
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from tuflp_ui.web.browser_key import COOKIE


class WebClient:
    """`text` is the HTML of the page as it last was. An exception on the page is raised here."""

    def __init__(self, socket: ClientConnection) -> None:
        self._socket = socket
        self.text = ""
        self._query = ""
        self._page = ""  # the server's hash of the page's script
        self._widgets: dict[str, str] = {}  # their ids, by a button's label or a field's key
        self._poll: Any = None

    async def open(self, page: str, query: str = "") -> None:
        self._page = ""
        self._query = query
        await self._run(self._message(page_name=page))

    async def press(self, label: str, **numbers: int) -> None:
        """`numbers` are typed into the fields with those keys."""
        message = self._message()
        states = message.rerun_script.widget_states.widgets
        states.add(id=self._widgets[label], trigger_value=True)
        for key, number in numbers.items():
            states.add(id=self._widgets[key], double_value=number)
        await self._run(message)

    async def wait_for(self, words: str) -> None:
        """Polls as the page asks to be polled."""
        while words not in self.text:
            if self._poll is None:
                raise RuntimeError(f'The page does not say "{words}": {self.text[-2000:]}')
            await asyncio.sleep(self._poll.interval)
            await self._run(self._message(fragment_id=self._poll.fragment_id, is_auto_rerun=True))

    def _message(self, **more: Any) -> BackMsg:
        state = {"query_string": self._query, "page_script_hash": self._page}
        return BackMsg(rerun_script=state | more)

    async def _run(self, request: BackMsg) -> None:
        await self._socket.send(request.SerializeToString())
        while True:
            message = ForwardMsg.FromString(await self._socket.recv(decode=False))
            match message.WhichOneof("type"):
                case "navigation":  # a whole page follows, and not a fragment
                    self.text = ""
                    self._poll = None
                    self._page = message.navigation.page_script_hash
                case "page_info_changed":
                    self._query = message.page_info_changed.query_string
                case "auto_rerun":
                    self._poll = message.auto_rerun
                case "delta" if message.delta.HasField("new_element"):
                    self._note(message.delta.new_element)
                case "script_finished":
                    if message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                        return

    def _note(self, element: Any) -> None:
        match element.WhichOneof("type"):
            case "html":
                self.text += element.html.body
            case "button":
                self._widgets[element.button.label] = element.button.id
            case "number_input":
                field_id = element.number_input.id
                key = field_id.rpartition("-")[2]  # an id ends in the widget's key
                self._widgets[key] = field_id
            case "exception":
                raise RuntimeError(element.exception.message)


@asynccontextmanager
async def web_client(url: str) -> AsyncIterator[WebClient]:
    options: dict[str, Any] = {"max_size": None, "ping_interval": None, "proxy": None}
    async with connect(
        f"{url.replace('http', 'ws', 1)}/_stcore/stream",
        additional_headers={"Cookie": f"{COOKIE}={secrets.token_hex(16)}"},
        subprotocols=["streamlit"],
        open_timeout=120,
        **options,
    ) as socket:
        yield WebClient(socket)
