// The packages for which stubs are known to be published. Importing one without its stubs is `import-untyped`, installed or not.

import type { Release } from "./releases/release";

/**
 * Those of the oldest release; the rows of later ones add to them, or take one away with `-module`.
 * `module` alone means `types-module`, with dashes for underscores. Otherwise `module,module=distribution`.
 */
const KNOWN_STUBS = `
aiofiles assertpy authlib aws_xray_sdk binaryornot bleach boltons braintree cachetools capturer channels chevron
click_default_group click_log click_shell click_spinner click_web colorama convertdate croniter decorator defusedxml
deprecated dirhash docker dockerfile_parse docutils editdistance entrypoints exifread fanstatic first flake8
flake8_builtins flake8_docstrings flake8_rst_docstrings flake8_simplify flake8_typing_imports flask_cors flask_migrate
flask_socketio gdb geopandas gevent greenlet hdbcli hnswlib html5lib httplib2 hvac ibm_db icalendar inifile jmespath
jsonschema jwcrypto keyboard ldap3 lunardate lupa lzstring m3u8 markdown mock nanoid nanoleafapi netaddr netifaces networkx
oauthlib objgraph olefile openpyxl opentracing paramiko parsimonious passlib passpy pexpect polib pony portpicker psutil psycopg2
pyasn1 pyaudio pyautogui pycocotools pycurl pyflakes pygments pyluach pymeeus pymysql pynput pyperclip pyrfc3339 pysftp pyscreeze
python_http_client pytz qrbill qrcode ratelimit regex reportlab requests requests_oauthlib retry rfc3339_validator
s2clientprotocol seaborn send2trash setuptools shapely simplejson singledispatch six slumber str2bool tabulate
tensorflow tgcrypto toml toposort tqdm translationstring ttkthemes ujson unidiff untangle usersettings vobject waitress
watchpoints webob whatthepatch workalendar wtforms wurlitzer xdgenvpy xlrd xmltodict yt_dlp
zstd zxcvbn backports.ssl_match_hostname
Jetson=types-Jetson.GPIO MySQLdb=types-mysqlclient PyInstaller,pyi_splash=types-pyinstaller RPi=types-RPi.GPIO
Xlib=types-python-xlib cffi,_cffi_backend=types-cffi _jsonnet=types-jsonnet antlr4=types-antlr4-python3-runtime
auth0=types-auth0-python bugbear=types-flake8-bugbear consolemenu=types-console-menu cronlog,crontab,crontabs=types-python-crontab
dateparser,dateparser_data=types-dateparser dateutil=types-python-dateutil django_filters=types-django-filter
farmhash=types-pyfarmhash fpdf=types-fpdf2 google.cloud.ndb=types-google-cloud-ndb google.protobuf=types-protobuf grpc=types-grpcio
grpc_channelz=types-grpcio-channelz grpc_health=types-grpcio-health-checking grpc_reflection=types-grpcio-reflection
grpc_status=types-grpcio-status import_export,management=types-django-import-export jack=types-JACK-Client
jenkins=types-python-jenkins jks=types-pyjks jose=types-python-jose lxml=lxml-stubs nmap=types-python-nmap pandas=pandas-stubs
peewee,playhouse=types-peewee pep8ext_naming=types-pep8-naming pytest_lazyfixture=types-pytest-lazy-fixture scipy=scipy-stubs
sass,sassutils=types-libsass serial=types-pyserial socks,sockshandler=types-PySocks uwsgi,uwsgidecorators=types-uWSGI xdg=types-pyxdg yaml=types-PyYAML
_win32typing,commctrl,dde,isapi,mmapfile,mmsystem,ntsecuritycon,odbc,perfmon,pythoncom,pythonwin,pywintypes=types-pywin32
regutil,servicemanager,sspicon,timer,win2kras,win32,win32api,win32clipboard,win32com,win32comext,win32con=types-pywin32
win32console,win32cred,win32crypt,win32cryptcon,win32event,win32evtlog,win32evtlogutil,win32file,win32gui=types-pywin32
win32gui_struct,win32help,win32inet,win32inetcon,win32job,win32lz,win32net,win32netcon,win32pdh,win32pdhquery=types-pywin32
win32pipe,win32print,win32process,win32profile,win32ras,win32security,win32service,win32serviceutil=types-pywin32
win32timezone,win32trace,win32transaction,win32ts,win32ui,win32uiole,win32verstamp,win32wnet,winerror=types-pywin32
winioctlcon,winnt,winperf,winxpgui,winxptheme=types-pywin32`;

/** The packages whose stubs came with mypy until 2021. */
const ONCE_BUNDLED = new Set(
  `aiofiles bleach cachetools click_spinner croniter dateparser dateutil decorator deprecated docutils first markdown mock paramiko
polib pycurl pymysql pyrfc3339 pytz requests retry simplejson singledispatch six tabulate toml ujson waitress yaml`.split(
    /\s/,
  ),
);

export function hadBundledStubs(moduleName: string): boolean {
  return ONCE_BUNDLED.has(moduleName.split(".")[0]);
}

const distributionsOf = new Map<Release, ReadonlyMap<string, string>>();

function knownTo({ stubPackages }: Release): ReadonlyMap<string, string> {
  const known = new Map<string, string>();
  for (const entry of [KNOWN_STUBS, ...stubPackages].join(" ").trim().split(/\s+/)) {
    const [modules, distribution = `types-${modules.replaceAll("_", "-")}`] = entry.split("=");
    if (entry.startsWith("-")) known.delete(entry.slice(1));
    else for (const name of modules.split(",")) known.set(name, distribution);
  }
  return known;
}

/** The distribution to install for a module's stubs. */
export function stubDistributionOf(release: Release, moduleName: string): string | undefined {
  const distributions = distributionsOf.get(release) ?? knownTo(release);
  distributionsOf.set(release, distributions);
  let prefix = "";
  for (const part of moduleName.split(".")) {
    prefix = prefix === "" ? part : `${prefix}.${part}`;
    if (distributions.has(prefix)) return distributions.get(prefix);
  }
  return undefined;
}
