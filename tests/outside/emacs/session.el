;;; session.el --- Uses the mode as a person would  -*- lexical-binding: t; coding: utf-8 -*-

(package-initialize)
(require 'andor-mode)
(require 'eglot)

(setq andor-program (getenv "ANDOR")
      eglot-sync-connect t)

(defun same (what found expected)
  (unless (equal found expected)
    (error "%s: %S, not %S" what found expected))
  (message "ok %s" what))

(defun eventually (what read expected)
  ;; Eglot sends changes when Emacs is idle, which it never is in batch mode.
  (eglot--signal-textDocument/didChange)
  (let ((deadline (+ (float-time) 20)))
    (while (and (not (equal (funcall read) expected)) (< (float-time) deadline))
      (accept-process-output nil 0.02)))
  (same what (funcall read) expected))

(defun underlined ()
  (flymake-start)
  (mapcar (lambda (found) (buffer-substring-no-properties (flymake-diagnostic-beg found) (flymake-diagnostic-end found)))
          (flymake-diagnostics)))

(defun go-to (text)
  (goto-char (point-min))
  (let ((case-fold-search nil))
    (search-forward text))
  (goto-char (match-beginning 0)))

(defun this-line ()
  (string-trim (buffer-substring-no-properties (line-beginning-position) (line-end-position))))

(defun act (title)
  (eglot--signal-textDocument/didChange)
  (let ((last-nonmenu-event t)
        (completing-read-function
         (lambda (_prompt choices &rest _) (car (all-completions title choices)))))
    (call-interactively #'eglot-code-actions)))

(with-current-buffer (find-file-noselect "tests/editor/sample.andor")
  (same "the mode" major-mode 'andor-mode)
  (let ((formatted (buffer-string)))
    (indent-rigidly (point-min) (point-max) -100)
    (indent-region (point-min) (point-max))
    (same "indentation" (buffer-string) formatted))
  (font-lock-ensure)
  (pcase-dolist (`(,text . ,face)
                 '(("A file" . doc) ("A brace" . comment) ("and Hire" . keyword) ("Hire" . type)
                   ("in ->" . constant) ("{\"" . string) ("or out" . variable-name) ("100" . function-name)
                   ("try" . function-name) ("pc" . keyword) ("Other)" . type)))
    (go-to text)
    (same (concat "the colour of " text) (face-at-point) (intern (format "font-lock-%s-face" face))))
  (set-buffer-modified-p nil)
  (unlock-buffer))

(let ((default-directory (file-name-as-directory (getenv "PROJECT"))))
  (make-directory default-directory)
  (write-region "net Card = [Charge]\n" nil "lib.andor")
  (write-region "import \"lib.andor\"\nor Order {\n    in -> [😀😀 Greet] => [Pay = lib.Card] -> out\n}\n" nil "order.andor")
  (find-file "order.andor"))
(apply #'eglot (eglot--guess-contact))

(eventually "a mistake after emoji is underlined" #'underlined '("=>"))
(go-to "=>")
(act "Write `->`")
(same "the fix is applied" (this-line) "in -> [😀😀 Greet] -> [Pay = lib.Card] -> out")
(eventually "the underline goes" #'underlined nil)

(go-to "Card")
(cl-letf (((symbol-function 'y-or-n-p) #'always))
  (eglot-rename "Credit"))
(same "a rename" (this-line) "in -> [😀😀 Greet] -> [Pay = lib.Credit] -> out")
(with-current-buffer (find-buffer-visiting "lib.andor")
  (same "the definition was renamed too" (buffer-string) "net Credit = [Charge]\n"))

(end-of-line)
(insert ";[Pa")
(completion-at-point)
(same "completion" (this-line) "in -> [😀😀 Greet] -> [Pay = lib.Credit] -> out;[Pay]")
(insert "->out")
(eglot-format-buffer)
(go-to "[Pay]")
(same "formatting" (this-line) "[Pay] -> out")

(let ((andor-program "/missing/andor"))
  (same "a missing program is explained"
        (condition-case failure (eglot--guess-contact) (user-error (and (string-search "andor-program" (cadr failure)) t)))
        t))
(eglot-shutdown (eglot-current-server))
