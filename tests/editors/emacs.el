;;; emacs.el --- Eider under eglot  -*- lexical-binding: t -*-

(package-initialize)
(require 'eglot)
(require 'flymake)

(add-to-list 'eglot-server-programs (list 'python-mode (getenv "NODE") (getenv "EIDER") "server" "--stdio"))
(setq eglot-sync-connect 60)

(defun eider-wait-for-diagnostics (count)
  "Wait until Flymake shows COUNT diagnostics."
  (let ((deadline (+ (float-time) 60)))
    (while (progn (flymake-start)
                  (accept-process-output nil 0.2)
                  (/= count (length (flymake-diagnostics))))
      (when (> (float-time) deadline)
        (error "Expected %d diagnostics: %S" count (mapcar #'flymake-diagnostic-text (flymake-diagnostics)))))))

(find-file "loud.py")
(apply #'eglot (eglot--guess-contact))
(eider-wait-for-diagnostics 1)

(search-forward "= sho")
(let ((hover (format "%S" (jsonrpc-request (eglot-current-server) :textDocument/hover (eglot--TextDocumentPositionParams) :timeout 60))))
  (unless (string-match-p "def shout(word: str) -> str" hover)
    (error "The hover is %s" hover)))

(search-backward "int")
(replace-match "str")
(eglot--signal-textDocument/didChange)
(eider-wait-for-diagnostics 0)

(goto-char (point-max))
(insert "volume.")
(eglot--signal-textDocument/didChange)
(unless (member "casefold" (all-completions "" (nth 2 (eglot-completion-at-point))))
  (error "The completion lacks casefold"))
