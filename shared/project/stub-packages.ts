// The packages for which stubs are known to be published. Importing one without its stubs is `import-untyped`, installed or not.

/** `module` alone means `types-module`, with dashes for underscores. Otherwise `module,module=distribution`. */
const KNOWN_STUBS = `
aiofiles assertpy atheris authlib aws_xray_sdk binaryornot bleach boltons braintree cachetools capturer channels chevron
click_default_group click_log click_shell click_spinner click_web colorama colorful convertdate croniter decorator defusedxml
deprecated dirhash docker dockerfile_parse docutils editdistance entrypoints ephem et_xmlfile fanstatic first flake8
flake8_builtins flake8_docstrings flake8_rst_docstrings flake8_simplify flake8_typing_imports flask_cors flask_migrate
flask_socketio gdb geopandas gevent greenlet gunicorn hdbcli hnswlib html5lib httplib2 hvac ibm_db icalendar inifile jmespath
jsonschema jwcrypto keyboard ldap3 lunardate lupa lzstring m3u8 markdown mock nanoid nanoleafapi netaddr netifaces networkx
oauthlib objgraph olefile openpyxl opentracing paramiko parsimonious passlib passpy pexpect polib pony portpicker psutil psycopg2
punq pyasn1 pyaudio pyautogui pycocotools pycurl pyflakes pygments pyluach pymeeus pymysql pynput pyperclip pyrfc3339 pyscreeze
python_http_client pytz qrbill qrcode ratelimit regex reportlab requests requests_oauthlib retry rfc3339_validator
s2clientprotocol seaborn send2trash setuptools shapely simple_websocket simplejson singledispatch six slumber str2bool tabulate
tensorflow tgcrypto toml toposort tqdm translationstring ttkthemes tzdata ujson unidiff untangle usersettings vobject waitress
watchpoints webencodings webob whatthepatch workalendar wtforms wurlitzer www_authenticate xdgenvpy xlrd xmldiff xmltodict yt_dlp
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
serial=types-pyserial socks,sockshandler=types-PySocks uwsgi,uwsgidecorators=types-uWSGI xdg=types-pyxdg yaml=types-PyYAML
_win32typing,commctrl,dde,isapi,mmapfile,mmsystem,ntsecuritycon,odbc,perfmon,pythoncom,pythonwin,pywintypes=types-pywin32
regutil,servicemanager,sspicon,timer,win2kras,win32,win32api,win32clipboard,win32com,win32comext,win32con=types-pywin32
win32console,win32cred,win32crypt,win32cryptcon,win32event,win32evtlog,win32evtlogutil,win32file,win32gui=types-pywin32
win32gui_struct,win32help,win32inet,win32inetcon,win32job,win32lz,win32net,win32netcon,win32pdh,win32pdhquery=types-pywin32
win32pipe,win32print,win32process,win32profile,win32ras,win32security,win32service,win32serviceutil=types-pywin32
win32timezone,win32trace,win32transaction,win32ts,win32ui,win32uiole,win32verstamp,win32wnet,winerror=types-pywin32
winioctlcon,winnt,winperf,winxpgui,winxptheme=types-pywin32`;

let distributions: ReadonlyMap<string, string> | undefined;

/** The distribution to install for a module's stubs. */
export function stubDistributionOf(moduleName: string): string | undefined {
  distributions ??= new Map(
    KNOWN_STUBS.trim()
      .split(/\s+/)
      .flatMap((entry) => {
        const [modules, distribution = `types-${modules.replaceAll("_", "-")}`] = entry.split("=");
        return modules.split(",").map((name) => [name, distribution] as const);
      }),
  );
  let prefix = "";
  for (const part of moduleName.split(".")) {
    prefix = prefix === "" ? part : `${prefix}.${part}`;
    if (distributions.has(prefix)) return distributions.get(prefix);
  }
  return undefined;
}
