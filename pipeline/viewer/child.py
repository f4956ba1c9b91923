"""The viewer's own process. VTK crashes where there is no OpenGL, and must not take the command with it."""

import json
import sys

from .request import Request
from .scene import Scene
from .window import Window


def main() -> None:
    request = Request(**json.loads(sys.argv[1]))
    is_shot = request.screenshot is not None
    window = Window(Scene(request), is_shot, lambda state: None if is_shot else print(state, flush=True))
    window.go_to(request.hot_spot)
    window.plotter.show(screenshot=request.screenshot or False)


if __name__ == "__main__":
    main()
