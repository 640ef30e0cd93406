"""The manual's own nginx configuration, over HTTPS, with Mudline under a sub-path."""

import re
import shutil
import subprocess

import pytest
from oidc_provider_mock import User, run_server_in_thread
from playwright.sync_api import expect

from tests.browser.office import ADMINISTRATOR, open_office, sign_in
from tests.browser.steps import button, choose_from_menu
from tests.manual.pages import PAGES
from tests.support import inputs, missing, servers


def nginx(folder, port, upstream):
    program = shutil.which("nginx") or shutil.which("/usr/sbin/nginx") or missing("no nginx")
    certificate = (
        "req -x509 -newkey rsa:2048 -nodes -subj /CN=x -keyout mudline.key -out mudline.pem"
    )
    subprocess.run(["openssl", *certificate.split()], cwd=folder, check=True, capture_output=True)
    site = re.search(r"(?ms)^server \{.*?^\}", PAGES["deployment.md"])[0]
    site = re.sub(r"/etc/ssl/\w+", str(folder), site).replace("443", f"127.0.0.1:{port}")
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    scratch = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    (file := folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; error_log stderr notice; events {{}}"
        f"http {{ access_log off; {scratch} {site.replace('http://127.0.0.1:8000', upstream)} }}"
    )
    return servers.Server([program, "-e", "stderr", "-c", file], folder / "nginx.log", "getrlimit")


@pytest.fixture
def proxied(tmp_path):
    claims = {"preferred_username": ADMINISTRATOR}
    with run_server_in_thread(user_claims=[User(sub="7", claims=claims)]) as provider:
        issuer, port = f"http://localhost:{provider.server_port}", servers.free_port()
        oidc = {"oidc_client_id": "mudline", "oidc_client_secret": "for the tests"}
        oidc |= {"oidc_issuer": issuer, "oidc_name_claim": "preferred_username"}
        with (
            open_office(tmp_path, base_path="/mudline", **oidc) as office,
            nginx(tmp_path, port, office.url.removesuffix("/mudline")),
        ):
            yield f"https://127.0.0.1:{port}/mudline", issuer


def test_signing_in_forecasting_and_downloading_stay_under_the_sub_path(browser, proxied):
    url, issuer = proxied
    with browser.new_context(ignore_https_errors=True) as context:
        context.set_default_timeout(servers.PATIENCE * 1000)
        strays, page = [], context.new_page()
        elsewhere = re.compile(f"^(?!{re.escape(url)}|{re.escape(issuer)}/)")
        context.route(elsewhere, lambda route: (strays.append(route.request.url), route.abort()))
        page.on("response", lambda r: r.status >= 400 and url in r.url and strays.append(r.url))
        page.goto(f"{url}?refused=no_account")
        expect(page.get_by_role("alert")).to_contain_text("administrator")
        sign_in(page, ADMINISTRATOR)
        choose_from_menu(page, "Account", "Sign out")
        expect(page.get_by_label("User name")).to_be_visible()

        page.goto(f"{url}/admin/audit")
        page.get_by_role("link", name="single sign-on").click()
        button(page, "7").click()
        expect(page.get_by_text("Single sign-on, from 127.0.0.1")).to_be_visible()
        (cookie,) = context.cookies(f"{url}/")
        assert (cookie["secure"], cookie["path"]) == (True, "/mudline")

        def post(route, **options):
            headers = {"X-Requested-With": "mudline"}
            return context.request.post(f"{url}/api/v1{route}", headers=headers, **options).json()

        scenario = f"/scenarios/{post('/scenarios', data=inputs.scenario())['id']}"
        page.goto(f"{url}{scenario}/runs/{post(f'{scenario}/runs')['id']}")
        expect(page.locator(".main-svg").first).to_be_visible()
        with page.expect_download() as download:
            page.locator("a[href*='report.html'][download]").click()
        assert "<html" in download.value.path().read_text("utf-8")
        assert not [stray for stray in strays if "pico" not in stray]  # the provider's own style
